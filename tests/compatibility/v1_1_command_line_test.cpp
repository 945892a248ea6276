// A pipeline written against the flags, settings and JSON keys that release 1.1 added.
#include <sstream>

#include "cli/cli.hpp"

namespace cooker {
namespace {

class Release11 : public Cli {
 protected:
  Release11() { log_of("cp '" BOUNDSMITH_SOURCE_DIR "'/tests/compatibility/v1* ."); }

  // Each value in the file, under its JSON pointer.
  nlohmann::json leaves(const std::string& name) const { return nlohmann::json::parse(folder_.read(name)).flatten(); }

  static void expect_keys_and_types(const nlohmann::json& then, const nlohmann::json& now) {
    for (const auto& [pointer, value] : then.items()) {
      ASSERT_TRUE(now.contains(pointer)) << pointer;
      EXPECT_STREQ(now[pointer].type_name(), value.type_name()) << pointer;
    }
  }
};

TEST_F(Release11, FileOpensWholeAndStillVerifies) {
  log_of("boundsmith inspect v1_1.bounds && boundsmith dump v1_1.bounds >now.json");
  log_of("boundsmith verify v1.gltf v1_1.bounds --clips Wave March");
  const nlohmann::json then = leaves("v1_1_dump.json"), now = leaves("now.json");
  for (const auto& [pointer, value] : then.items()) {
    ASSERT_TRUE(now.contains(pointer)) << pointer;
    const bool rounded = value.is_number_float() && std::abs(value.get<double>() - now[pointer].get<double>()) < 1e-12;
    EXPECT_TRUE(rounded || now[pointer] == value) << pointer;
  }
}

TEST_F(Release11, SettingsFileAndFlagsMeanWhatTheyMeant) {
  log_of("boundsmith cook v1.gltf -o by_file.bounds --project v1_1.toml");
  log_of(
      "boundsmith cook v1.gltf -o by_flags.bounds --root-motion Pole height --loops Wave --padding 0.015625 "
      "--single-sided '*' --blend march March --blend both March 'W*' --turned-joint Tip 5 --boxes-only=false");
  EXPECT_EQ(dump("by_flags.bounds"), dump("by_file.bounds"));
  EXPECT_EQ(dump("by_file.bounds")["settings"], dump("v1_1.bounds")["settings"]);
  EXPECT_EQ(dump("by_file.bounds")["blends"], dump("v1_1.bounds")["blends"]);
  log_of("boundsmith preview v1.gltf -o preview.glb --overlays blend");
}

TEST_F(Release11, ReportKeepsItsKeysAndTheirTypes) {
  log_of("boundsmith cook v1.gltf -o new.bounds --project v1_1.toml --report now.json");
  expect_keys_and_types(leaves("v1_1_report.json"), leaves("now.json"));
}

TEST_F(Release11, EmbeddedBoxesKeepTheirKeysAndTheirTypes) {
  log_of("boundsmith cook v1.gltf -o new.bounds --project v1_1.toml --emit-gltf new.glb --embed-boxes --boxes-only");
  constexpr size_t kJsonStart = 20;  // After the file's header and the chunk's.
  std::istringstream chunks(folder_.read("new.glb").substr(kJsonStart));
  nlohmann::json document;
  chunks >> document;
  expect_keys_and_types(leaves("v1_1_extras.json"), document["nodes"][0]["extras"].flatten());
}

}  // namespace
}  // namespace cooker
