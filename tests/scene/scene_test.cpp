#include <cmath>

#include <gtest/gtest.h>

#include "scene/diagnostics.hpp"
#include "scene/pose.hpp"
#include "scene/restrict.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

glm::dvec3 first_vertex_at(Rig& rig, double time, RotationBlend blend = RotationBlend::kSlerp) {
  const Pose pose = sample_pose(rig.scene, rig.scene.clips[0], time, blend);
  return skin_vertex(rig.primitive(), 0, palette_of(rig.scene, pose, 0, rig.primitive()), pose.morph_weights[0]);
}

TEST(Pose, StepJumpsAtItsKeyAndHoldsBeyondBothEnds) {
  const Channel step{0, Property::kMorphWeights, Interpolation::kStep, {1, 2}, {5, 7}};
  EXPECT_EQ(sample_channel(step, 0)[0], 5);
  EXPECT_EQ(sample_channel(step, 1.999)[0], 5);
  EXPECT_EQ(sample_channel(step, 2)[0], 7);
  EXPECT_EQ(sample_channel(step, 9)[0], 7);
}

TEST(Pose, SplineTangentsScaleWithTheInterval) {
  const Channel spline{0, Property::kMorphWeights, Interpolation::kCubicSpline, {0, 2}, {9, 0, 4, -4, 1, 9}};
  EXPECT_DOUBLE_EQ(sample_channel(spline, 1)[0], 0.5 + 2 * (4 + 4) / 8.0);
}

TEST(Pose, SlerpKeepsAnEvenPaceAndNlerpDoesNot) {
  Rig rig;
  rig.vertex({1, 0, 0});
  rig.turn(0, {0, 0, 1}, {0, 1}, {0, 120});
  EXPECT_NEAR(first_vertex_at(rig, 0.25).y, 0.5, 1e-6);
  const double nlerp_angle = 2 * std::atan2(0.25 * std::sqrt(0.75), 0.875);
  EXPECT_NEAR(first_vertex_at(rig, 0.25, RotationBlend::kNlerp).y, std::sin(nlerp_angle), 1e-6);
}

TEST(Pose, OppositeSignKeysTakeTheShorterArc) {
  Rig rig;
  rig.vertex({1, 0, 0});
  rig.turn(0, {0, 0, 1}, {0, 1}, {0, 300});
  EXPECT_NEAR(first_vertex_at(rig, 0.5).y, -0.5, 1e-6);
}

TEST(Pose, MorphsApplyBeforeSkinning) {
  Rig rig;
  const uint32_t root = rig.joint(kNone);
  const uint32_t tip = rig.joint(root, {.translation = {1, 0, 0}});
  rig.vertex({2, 0, 0}, {{root, 1}, {tip, 1}});
  rig.morph({{2, 0, 0}}, 0.5F);
  rig.turn(Rig::node_of(tip), {0, 0, 1}, {0}, {90});
  EXPECT_LT(glm::distance(first_vertex_at(rig, 0), glm::dvec3(2, 1, 0)), 1e-6);
}

TEST(Restrict, KeepsTheLargestWeightsAndWarnsIfTheyWereNotFirst) {
  Rig rig;
  for (int j = 0; j < 3; ++j) rig.joint(kNone);
  rig.vertex({0, 0, 0}, {{0, 1}, {1, 6}, {2, 2}});
  Warnings warnings;
  limit_influences(rig.scene, 2, warnings);
  EXPECT_EQ(rig.primitive().joints, (std::vector<uint32_t>{1, 2}));
  EXPECT_FLOAT_EQ(rig.primitive().weights[0], 0.75F);
  EXPECT_EQ(warnings.size(), 1U);
}

TEST(Restrict, KeptClipsRememberTheirSourcePosition) {
  Rig rig;
  for (const char* name : {"a", "b", "c"}) rig.clip(name);
  keep_clips(rig.scene, std::vector<uint32_t>{1, 2});
  keep_clips(rig.scene, std::vector<uint32_t>{1});
  ASSERT_EQ(rig.scene.clips.size(), 1U);
  EXPECT_EQ(rig.scene.clips[0].name, "c");
  EXPECT_EQ(rig.scene.clips[0].source_index, 2U);
}

TEST(Diagnostics, NamesStayOneLineOfValidText) {
  EXPECT_EQ(in_quotes("a\n\x1b[\xC2\x9B\xC3\xA9"), "\"a\\x0a\\x1b[\\x9b\xC3\xA9\"");
  EXPECT_EQ(valid_utf8("\xED\xA0z\xC3"), "\xEF\xBF\xBD\xEF\xBF\xBDz\xEF\xBF\xBD");
}

}  // namespace
}  // namespace cooker
