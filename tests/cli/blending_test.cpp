// The settings that say how an engine plays the clips, from the flag to the file and back through `verify`.
#include "cli/cli.hpp"
#include "output/bounds_file.hpp"

namespace cooker {
namespace {

// Node 0 runs to x = 4 in one clip, and rises to y = 3 in the other.
class Blending : public Cli {
 protected:
  Blending() {
    GltfFile file;
    file.json["nodes"][0]["name"] = "Hips";
    file.json["materials"] = {{{"name", "Skin"}, {"doubleSided", true}}};
    file.json["meshes"][0]["primitives"][0]["material"] = 0;
    file.animate(0, "translation", {0, 1}, file.accessor<float>("VEC3", {0, 0, 0, 4, 0, 0}));
    file.json["animations"][0]["name"] = "run";
    nlohmann::json jump = file.json["animations"][0];
    jump["name"] = "jump";
    jump["samplers"][0]["output"] = file.accessor<float>("VEC3", {0, 0, 0, 0, 3, 0});
    file.json["animations"].push_back(jump);
    folder_.write("hero.gltf", file.text());
  }

  nlohmann::json cooked(const std::string& flags) const {
    log_of("boundsmith cook hero.gltf -o hero.bounds " + flags + " && boundsmith verify hero.gltf hero.bounds");
    return dump("hero.bounds");
  }
};

TEST_F(Blending, SetsComeFromFilesAndFromRepeatedFlags) {
  folder_.write("hero.gltf.boundsmith.toml", "[blends]\nmove = ['run']\n");
  const nlohmann::json json = cooked("--blend air 'j*' --blend both run jump");
  ASSERT_EQ(json["blends"].size(), 3U);
  EXPECT_EQ(json["blends"][0]["name"], "move");
  EXPECT_EQ(json["blends"][2]["name"], "both");
  const nlohmann::json& boxes = json["instances"][0]["blend_boxes"];
  EXPECT_LT(boxes[0]["max"][1], 2);
  EXPECT_LT(boxes[1]["max"][0], 2);
  EXPECT_GE(boxes[2]["max"][0], 4);
  EXPECT_GE(boxes[2]["max"][1], 3);
}

TEST_F(Blending, VerifyReplaysWhatWasCookedWithoutTheFlags) {
  const nlohmann::json json = cooked("--root-motion Hips --loops run --turned-joint Hips --padding 0.25");
  const nlohmann::json& instance = json["instances"][0];
  EXPECT_LT(instance["all_clips_box"]["max"][0], 2);
  EXPECT_GE(instance["all_clips_box"]["max"][1], 3.25);
  EXPECT_LT(instance["any_blend_box"]["min"][2], -1);
}

TEST_F(Blending, EmittedGltfKeepsItsRootMotion) {
  cooked("--root-motion Hips all --emit-gltf emitted.glb");
  log_of("boundsmith cook emitted.glb -o emitted.bounds");
  EXPECT_GE(dump("emitted.bounds")["instances"][0]["all_clips_box"]["max"][0], 4);
}

TEST_F(Blending, AMisspeltNameIsAnErrorThatShowsTheRightOne) {
  for (const char* flags : {"--blend move jump Run", "--loops Run", "--blend move 'R*'"})
    EXPECT_TRUE(mentions(failure_of(std::string("boundsmith cook hero.gltf -o h.bounds ") + flags), "\"run\""));
  for (const char* flags : {"--root-motion hips", "--turned-joint hips 30"})
    EXPECT_TRUE(mentions(failure_of(std::string("boundsmith cook hero.gltf -o h.bounds ") + flags), "\"Hips\""));
  failure_of("boundsmith cook hero.gltf -o h.bounds --blend move", 2);
}

TEST_F(Blending, NamesArePassedOverOnAProp) {
  folder_.write("prop.gltf", GltfFile().text());
  log_of("boundsmith cook prop.gltf -o p.bounds --warnings-as-errors --blend move run --turned-joint Head --loops run");
}

TEST_F(Blending, SingleSidedClearsTheFlagByMaterialName) {
  const auto is_double_sided = [&](const std::string& flags) {
    cooked(flags);
    const std::string bytes = folder_.read("hero.bounds");
    return (open_bounds(bytes, "hero").mesh(0).flags & boundsmith::kDoubleSided) != 0;
  };
  EXPECT_TRUE(is_double_sided("--single-sided Hair"));
  EXPECT_FALSE(is_double_sided("--single-sided Hair 'Sk*'"));
  EXPECT_FALSE(is_double_sided("--single-sided '*'"));
  EXPECT_TRUE(mentions(log_of("boundsmith cook hero.gltf -o h.bounds --single-sided Hair"), "no material is named"));
}

TEST_F(Blending, PaddingAnswersTheWarningAboutOutlines) {
  nlohmann::json json = nlohmann::json::parse(folder_.read("hero.gltf"));
  json["extensionsUsed"] = {"VRMC_materials_mtoon"};
  json["materials"][0]["extensions"]["VRMC_materials_mtoon"] = {{"outlineWidthMode", "worldCoordinates"},
                                                                {"outlineWidthFactor", 0.05}};
  folder_.write("hero.gltf", json.dump());
  EXPECT_TRUE(mentions(failure_of("boundsmith cook hero.gltf -o h.bounds --warnings-as-errors"), "--padding"));
  log_of("boundsmith cook hero.gltf -o h.bounds --warnings-as-errors --padding 0.05");
}

TEST_F(Blending, VerifyPlaysOnlyTheClipsThatItIsGiven) {
  cooked("");
  const auto poses = [&](const std::string& flags) {
    const std::string text = shell("boundsmith verify hero.gltf hero.bounds " + flags).output;
    return std::stoi(text.substr(text.find(" in ") + 4));
  };
  EXPECT_LT(poses("--clips run"), poses(""));
  EXPECT_TRUE(mentions(failure_of("boundsmith verify hero.gltf hero.bounds --clips walk"), "no cooked clip is named"));
}

TEST_F(Blending, PreviewDrawsBlendBoxes) {
  log_of("boundsmith preview hero.gltf -o any.glb --overlays blend");
  EXPECT_TRUE(mentions(folder_.read("any.glb"), "any-blend box"));
  log_of("boundsmith preview hero.gltf -o move.glb --overlays blend --blend move run");
  EXPECT_TRUE(mentions(folder_.read("move.glb"), "blend box move"));
}

}  // namespace
}  // namespace cooker
