// A warning is given once per file, and only where an engine that does otherwise would leave the bounds.
#include <cmath>

#include "scene/restrict.hpp"
#include "scene/validate.hpp"
#include "support/expect.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

// A triangle of size 1 on the second of three joints. The third moves nothing.
Rig skinned_triangle(glm::vec3 corner = glm::vec3(0)) {
  Rig rig;
  const uint32_t joint = rig.joint(rig.joint(kNone));
  rig.joint(joint);
  for (const glm::vec3 offset : {glm::vec3(0), glm::vec3(1, 0, 0), glm::vec3(0, 1, 0)})
    rig.vertex(corner + offset, {{joint, 1}});
  rig.triangle(0, 1, 2);
  return rig;
}

Warnings warnings_about(Scene scene) {
  Warnings warnings;
  validate(scene, {}, warnings);
  return warnings;
}

Scene with_weight_sum(float sum, glm::vec3 corner = glm::vec3(0)) {
  Rig rig = skinned_triangle(corner);
  for (float& weight : rig.primitive().weights) weight *= sum;
  return rig.scene;
}

TEST(Assumptions, WeightSumsWarnOnlyWhereTheyMoveAVertexNoticeably) {
  EXPECT_EQ(warnings_about(with_weight_sum(0.9999F)), Warnings());
  EXPECT_TRUE(mentions(warnings_about(with_weight_sum(0.98F)).at(0), "about 0.02 units"));
  EXPECT_TRUE(mentions(warnings_about(with_weight_sum(0.9999F, {1000, 0, 0})).at(0), "about 0.1 units"));
}

TEST(Assumptions, WeightSumsAreJudgedByTheSizeOfAMeshlet) {
  Rig fine = skinned_triangle();
  for (float& weight : fine.primitive().weights) weight *= 0.997F;
  EXPECT_EQ(warnings_about(fine.scene), Warnings());
  const uint32_t speck = fine.vertex({0.5, 0.5, 0}, {{1, 1}});
  for (int i = 0; i < 12'400; ++i) fine.triangle(speck, speck, speck);  // A hundred meshlets share the same area.
  EXPECT_EQ(warnings_about(fine.scene).size(), 1U);
}

TEST(Assumptions, ManyMeshesShareOneWarning) {
  Scene scene = with_weight_sum(0.9F);
  scene.meshes.push_back(Mesh(scene.meshes[0]));
  scene.nodes.push_back({.mesh = 1, .skin = 0});
  const Warnings warnings = warnings_about(scene);
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(mentions(warnings[0], "4 vertices"));  // The two at the origin stay there.
}

TEST(Assumptions, RotationLengthsWarnOnlyWhereTheyDistortTheMesh) {
  const auto warnings_with = [](uint32_t joint, float length) {
    Rig rig = skinned_triangle();
    for (const char* name : {"a", "b"}) {
      rig.clip(name);
      rig.animate(Rig::node_of(joint), Property::kRotation, {0}, {0, 0, 0.6F * length, 0.8F * length});
    }
    return warnings_about(rig.scene);
  };
  EXPECT_EQ(warnings_with(1, 1.0002F), Warnings());
  EXPECT_EQ(warnings_with(2, 2), Warnings());
  const Warnings warnings = warnings_with(0, 1.01F);
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(mentions(warnings[0], "length 1.01 (and 1 more)"));
}

TEST(Assumptions, SmallRotationErrorsAddUpAlongALimb) {
  Rig rig;
  uint32_t joint = kNone;
  for (int i = 0; i < 20; ++i) joint = rig.joint(joint);
  for (int i = 0; i < 3; ++i) rig.vertex({i, i * i, 0}, {{joint, 1}});
  rig.triangle(0, 1, 2);
  for (Node& node : rig.scene.nodes) node.rest.rotation *= 1.0002;
  EXPECT_TRUE(mentions(warnings_about(rig.scene).at(0), "by up to 1.6%"));
}

TEST(Assumptions, KeysThatShareATimeAreAJumpAndNeedNoWord) {
  Rig rig = skinned_triangle();
  rig.animate(1, Property::kRotation, {8, 8}, {0, 0, 0.6F, 0.8F, 0, 0, 0.8F, -0.6F});  // Half a turn, in no time.
  Warnings warnings;
  validate(rig.scene, {}, warnings);
  EXPECT_EQ(warnings, Warnings());
  EXPECT_EQ(rig.scene.clips[0].channels[0].times[1], std::nextafter(8.0F, 9.0F));
}

TEST(Assumptions, FaultsInWhatIsNotDrawnRefuseNothing) {
  Rig rig = skinned_triangle();
  rig.vertex({NAN, 0, 0}, {{0, 1}});
  rig.primitive().weights.back() = -1;
  EXPECT_EQ(warnings_about(rig.scene), Warnings());
  rig.scene.meshes.push_back({"Spare", {{.indices = {0, 1, 2}}}});
  EXPECT_TRUE(mentions(warnings_about(rig.scene).at(0), "no node draws that mesh"));
}

TEST(Assumptions, NegligibleWeightListedLateNeedsNoWord) {
  Rig rig = skinned_triangle();
  rig.vertex({0, 0, 0}, {{0, 1}, {1, 1e-5F}, {2, 1e-4F}});
  Warnings warnings;
  limit_influences(rig.scene, 2, warnings);
  EXPECT_EQ(warnings, Warnings());
}

}  // namespace
}  // namespace cooker
