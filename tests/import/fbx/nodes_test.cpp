#include "import/animations.hpp"
#include "playing.hpp"

namespace cooker::fbx_test {
namespace {

TEST(FbxNodes, TransformHasItsPivotsOffsetsAndJointOrientationInEveryOrder) {
  const char* orders[] = {"XYZ", "XZY", "YZX", "YXZ", "ZXY", "ZYX"};
  for (int order = 0; order < 6; ++order) {
    FbxFile file;
    Entry& arm = file.model("Arm").set("RotationOrder", {1.0 * order});
    arm.set("Lcl Translation", {1, 2, 3}).set("Lcl Rotation", {10, 50, -70}).set("Lcl Scaling", {2, -1, 0.5});
    arm.set("PreRotation", {5, 15, 25}).set("PostRotation", {40, 0, 30});
    arm.set("RotationOffset", {0, 1, 0}).set("RotationPivot", {2, 0, 1});
    arm.set("ScalingOffset", {0, 0, 4}).set("ScalingPivot", {-1, 3, 0});
    const glm::dmat4 rotation =
        turned({5, 15, 25}) * turned({10, 50, -70}, orders[order]) * glm::inverse(turned({40, 0, 30}));
    const glm::dmat4 expected = moved({1, 2, 3}) * moved({0, 1, 0}) * moved({2, 0, 1}) * rotation * moved({-2, 0, -1}) *
                                moved({0, 0, 4}) * moved({-1, 3, 0}) * scaled({2, -1, 0.5}) * moved({1, -3, 0});
    EXPECT_LT(difference(placed(file.read().scene, "Arm"), expected), 1e-5) << orders[order];
  }
}

TEST(FbxNodes, TemplateSuppliesDefaultsAndInactiveRotationIgnoresOrderAndOrientation) {
  FbxFile file;
  file.sections.push_back({"Definitions"});
  file.sections.back().add("ObjectType", {"Model"}).add("PropertyTemplate", {"FbxNode"}).set("RotationActive", {0});
  file.model("Arm").set("Lcl Rotation", {10, 50, -70}).set("PreRotation", {5, 15, 25}).set("RotationOrder", {5});
  EXPECT_LT(difference(placed(file.read().scene, "Arm"), turned({10, 50, -70})), 1e-6);
}

TEST(FbxNodes, UpAxisIsNotedAndNothingIsTurned) {
  const auto read = [](double axis, double sign) {
    FbxFile file;
    file.sections.push_back({"GlobalSettings"});
    file.sections.back().set("OriginalUpAxis", {1}).set("UpAxis", {axis}).set("UpAxisSign", {sign});
    file.model("Hips").set("Lcl Translation", {1, 2, 3});
    return file.read();
  };
  EXPECT_EQ(kitchen_sink().read().scene.up, glm::dvec3(0, 1, 0));
  EXPECT_EQ(read(2, 1).scene.up, glm::dvec3(0, 0, 1));
  EXPECT_EQ(read(0, -1).scene.up, glm::dvec3(-1, 0, 0));
  EXPECT_LT(difference(placed(read(2, 1).scene, "Hips"), moved({1, 2, 3})), 1e-6);
  EXPECT_EQ(read(3, 1).scene.up, glm::dvec3(0, 1, 0));
  EXPECT_TRUE(mentions(read(3, 1).warnings.at(0), "its UpAxis is 3"));
}

TEST(FbxNodes, AreNumberedByLevelAndJoinedByIdWhateverTheirNames) {
  FbxFile file;
  file.model("Loose", -1);
  const Entry& first = file.model("Twin");
  const Entry& child = file.model("Twin", first.id());
  file.model("Last");
  file.animate(file.take("Slide", 0, 1), child, "Lcl Translation", {{{0, 0}, {1, 5}}, {}, {}});
  const Imported imported = file.read({.binary = false});
  std::string names;
  for (const Node& node : imported.scene.nodes) names += node.name + " ";
  EXPECT_EQ(names, "RootNode Twin Last Twin Loose ");
  EXPECT_EQ(imported.scene.clips.at(0).channels.at(0).node, 3U);
  EXPECT_EQ(imported.warnings, Warnings());
}

TEST(FbxNodes, TurnAboutAFarPivotKeepsThePivotStill) {
  FbxFile file;
  const Entry& door = file.model("Door").set("RotationPivot", {100, 0, 0});
  file.mesh(door, {100, 0, 0, 101, 0, 0, 100, 1, 0});
  file.animate(file.take("Open", 0, 1), door, "Lcl Rotation", {{}, {{0, 0}, {1, 170}}, {}});
  const Scene scene = file.read().scene;
  EXPECT_EQ(scene.nodes.size(), 2U);
  for (double t = 0; t <= 1; t += 0.013) EXPECT_TRUE(is_near(vertices_of(scene, "Door", t)[0], {100, 0, 0}, 3e-4));
}

// A shoulder whose scale goes from 1 to `last_scale`, and an elbow and a hand below it.
FbxFile limb(int inherit_type, const glm::vec3& last_scale, bool animated = true) {
  FbxFile file;
  Entry& shoulder = file.model("Shoulder").set("Lcl Rotation", {0, 0, 20});
  Entry& elbow = file.model("Elbow", shoulder.id()).set("InheritType", {1.0 * inherit_type});
  elbow.set("Lcl Translation", {2, 1, 0}).set("Lcl Rotation", {0, 30, 45}).set("Lcl Scaling", {1, 1.5, 1});
  Entry& hand = file.model("Hand", elbow.id()).set("InheritType", {1.0 * inherit_type});
  file.mesh(hand.set("Lcl Translation", {0, 1, 0}).set("Lcl Rotation", {40, 0, 0}));
  if (!animated) {
    shoulder.set("Lcl Scaling", {last_scale.x, last_scale.y, last_scale.z});
    return file;
  }
  file.animate(file.take("Grow", 0, 1), shoulder, "Lcl Scaling",
               {{{0, 1}, {1, last_scale.x}}, {{0, 1}, {1, last_scale.y}}, {{0, 1}, {1, last_scale.z}}});
  return file;
}

glm::dmat4 expected_hand(int inherit_type, const glm::dvec3& shoulder_scale) {
  const glm::dvec3 taken = inherit_type == 0 ? shoulder_scale : glm::dvec3(1),
                   elbow_scale = taken * glm::dvec3(1, 1.5, 1);
  return turned({0, 0, 20}) * moved(shoulder_scale * glm::dvec3(2, 1, 0)) * turned({0, 30, 45}) *
         moved(elbow_scale * glm::dvec3(0, 1, 0)) * turned({40, 0, 0}) *
         scaled(inherit_type == 0 ? elbow_scale : taken);
}

TEST(FbxNodes, InheritModesHoldUnderUniformStretchedAndVanishingScales) {
  for (const int inherit_type : {0, 2}) {
    for (const glm::vec3 last : {glm::vec3(3), glm::vec3(3, 0.5, 1), glm::vec3(0), glm::vec3(-1, 2, 1)}) {
      const Imported imported = limb(inherit_type, last).read();
      EXPECT_EQ(imported.warnings, Warnings());
      for (double t = 0; t <= 1; t += 0.0625) {
        const glm::dmat4 expected = expected_hand(inherit_type, glm::mix(glm::dvec3(1), glm::dvec3(last), t));
        EXPECT_LT(difference(placed(imported.scene, "Hand", t), expected), 1e-3) << inherit_type << " " << last.x;
      }
      EXPECT_LT(
          difference(placed(limb(inherit_type, last, false).read().scene, "Hand"), expected_hand(inherit_type, last)),
          1e-5);
    }
  }
}

TEST(FbxNodes, UniformScaleIsCompensatedWithoutANodeOfItsOwn) {
  const Scene scene = limb(2, glm::vec3(3)).read().scene;
  EXPECT_EQ(scene.nodes[node_named(scene, "Elbow")].parent, node_named(scene, "Shoulder"));
}

TEST(FbxNodes, ClipFromAnotherFileKeepsItsInheritModeWhicheverFileScales) {
  const glm::vec3 scales[] = {glm::vec3(2), glm::vec3(3, 0.5, 1), glm::vec3(0, 1, 1)};
  for (const int inherit_type : {0, 2}) {
    for (const glm::vec3 own : scales) {
      for (const glm::vec3 other : scales) {
        SCOPED_TRACE(fmt::format("mode {}, scales {} and {}", inherit_type, own.x, other.x));
        Scene model = limb(inherit_type, own).read().scene;
        Warnings warnings;
        add_animations(model, limb(inherit_type, other).read().scene, "other.fbx", warnings);
        EXPECT_EQ(warnings, Warnings());
        EXPECT_LT(difference(placed(model, "Hand", 1), expected_hand(inherit_type, other)), 1e-4);
        model.clips.pop_back();
        EXPECT_LT(difference(placed(model, "Hand", 1), expected_hand(inherit_type, own)), 1e-4);
      }
    }
  }
}

TEST(FbxNodes, ClipFromAnotherFileTurnsAboutItsPivot) {
  FbxFile model_file, clip_file;
  model_file.mesh(model_file.model("Arm").set("RotationPivot", {0, 20, 0}));
  const Entry& arm = clip_file.model("Arm").set("RotationPivot", {0, 20, 0});
  clip_file.animate(clip_file.take("Wave", 0, 1), arm, "Lcl Rotation", {{}, {}, {{0, 0}, {1, 90}}});
  Scene model = model_file.read().scene;
  Warnings warnings;
  add_animations(model, clip_file.read().scene, "wave.fbx", warnings);
  EXPECT_EQ(warnings, Warnings());
  EXPECT_TRUE(is_near(vertices_of(model, "Arm", 1)[0], {20, 21, 0}));
}

}  // namespace
}  // namespace cooker::fbx_test
