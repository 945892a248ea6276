// A pipeline written against version 1's flags, settings and JSON keys.
#include "cli/cli.hpp"

namespace cooker {
namespace {

class Version1 : public Cli {
 protected:
  Version1() { log_of("cp '" BOUNDSMITH_SOURCE_DIR "'/tests/compatibility/v1* ."); }

  // Each value in the file, under its JSON pointer.
  nlohmann::json leaves(const std::string& name) const { return nlohmann::json::parse(folder_.read(name)).flatten(); }
};

TEST_F(Version1, FileOpensWholeAndStillVerifies) {
  log_of(
      "boundsmith inspect v1.bounds && boundsmith verify v1.gltf v1.bounds --samples 8 && boundsmith dump v1.bounds "
      ">now.json");
  const nlohmann::json then = leaves("v1_dump.json"), now = leaves("now.json");
  for (const auto& [pointer, value] : then.items()) {
    ASSERT_TRUE(now.contains(pointer)) << pointer;
    const bool rounded = value.is_number_float() && std::abs(value.get<double>() - now[pointer].get<double>()) < 1e-12;
    EXPECT_TRUE(rounded || now[pointer] == value) << pointer;
  }
}

TEST_F(Version1, SettingsFileAndFlagsMeanWhatTheyMeant) {
  log_of("boundsmith cook v1.gltf -o by_file.bounds --project v1.toml --verbose");
  log_of(
      "boundsmith cook v1.gltf --output by_flags.bounds --no-project --clips '*' --exclude-clips 'Unused*' --intervals "
      "keys "
      "--max-vertices 32 --max-triangles 48 --clustering animation --method chord --tolerance 0.005 --cone-tolerance "
      "0.25 "
      "--max-depth auto --time-limit none --position-margin 0.0009765625 --angle-margin 0.125 --max-influences 4 "
      "--morph-range 0 2 --class-radius-factor 2.5 --class-cone 60 --quiet && cmp by_file.bounds by_flags.bounds");
  EXPECT_EQ(dump("by_file.bounds")["settings"], dump("v1.bounds")["settings"]);
  folder_.write("clips.gltf", clips_only_);
  log_of(
      "boundsmith cook in -o out --include '*.gltf' --exclude sub --shard 1/1 --cache cache --depfile out.d "
      "--emit-gltf glb "
      "--threads 1 --import-timeout 60 --warnings-as-errors --force --method paper --clustering stock --animations "
      "clips.gltf -q");
  log_of(
      "boundsmith cook v1.gltf -o by_file.bounds --project v1.toml --check -v && boundsmith cook v1.gltf "
      "--print-settings");
  log_of("boundsmith preview v1.gltf -o preview.glb --color radius --overlays joints,spheres,clip");
}

TEST_F(Version1, ReportKeepsItsKeysAndTheirTypes) {
  log_of("boundsmith cook v1.gltf -o new.bounds --report now.json");
  const nlohmann::json then = leaves("v1_report.json"), now = leaves("now.json");
  for (const auto& [pointer, value] : then.items()) {
    ASSERT_TRUE(now.contains(pointer)) << pointer;
    EXPECT_STREQ(now[pointer].type_name(), value.type_name()) << pointer;
  }
}

}  // namespace
}  // namespace cooker
