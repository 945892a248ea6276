// Runs the built command in a scratch folder that holds three small assets.
#pragma once

#include <nlohmann/json.hpp>

#include "generator/samples.hpp"
#include "support/expect.hpp"
#include "support/gltf_file.hpp"
#include "support/shell.hpp"

namespace cooker {

class Cli : public testing::Test {
 protected:
  Cli() {
    GltfFile file;
    file.animate(0, "translation", {0, 1}, file.accessor<float>("VEC3", {0, 0, 0, 4, 0, 0}));
    folder_.write("in/a.gltf", file.text());
    folder_.write("in/sub/b.gltf", file.text("b.bin"));
    folder_.write("in/sub/b.bin", file.buffer);
    folder_.write("in/worm.dae", samples::worm_collada());
    file.json.erase("meshes");
    file.json["nodes"][0].erase("mesh");
    file.json["animations"][0]["name"] = "Extra";
    clips_only_ = file.text();
  }

  /// A line of shell, in which `boundsmith` is the command under test.
  Finished shell(const std::string& line) const {
    return run_program({"sh", "-c", "PATH=$(dirname \"$0\"):$PATH; " + line, BOUNDSMITH_EXECUTABLE}, folder_ / "");
  }

  /// What a line that must succeed logs.
  std::string log_of(const std::string& line) const {
    const Finished finished = shell(line);
    EXPECT_EQ(finished.exit_code, 0) << line << '\n' << finished.errors;
    return finished.errors;
  }

  /// What a line that must fail logs.
  std::string failure_of(const std::string& line, int exit_code = 1) const {
    const Finished finished = shell(line);
    EXPECT_EQ(finished.exit_code, exit_code) << line << '\n' << finished.errors;
    return finished.errors;
  }

  nlohmann::json dump(const std::string& file) const {
    return nlohmann::json::parse(shell("boundsmith dump " + file).output);
  }
  std::string files_in(const std::string& name) const {
    return shell("cd " + name + " && find . -type f | LC_ALL=C sort | xargs").output;
  }

  /// Moves a vertex of sub/b.gltf.
  void edit_buffer() const {
    folder_.write("in/sub/b.bin", GltfFile::bytes_of<float>({-1}) + folder_.read("in/sub/b.bin").substr(4));
  }

  const ScratchFolder folder_;
  std::string clips_only_;
};

}  // namespace cooker
