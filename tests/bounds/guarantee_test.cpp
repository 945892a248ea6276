// One test for each thing that a clip can do. Where the true value has a closed form, it is checked too.
#include <numbers>
#include <numeric>
#include <utility>

#include <gtest/gtest.h>

#include "support/bounded.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

constexpr glm::dvec3 kZ = {0, 0, 1};
constexpr uint32_t kShoulder = Rig::node_of(0), kElbow = Rig::node_of(1);

// One meshlet along +X, with an elbow at x = 1. Its tip, at x = 2, follows the forearm alone.
Rig blended_arm(float unit = 1, glm::vec3 origin = {}) {
  Rig rig;
  rig.joint(rig.joint(kNone, {.translation = origin}), {.translation = {unit, 0, 0}});
  const std::array<float, 5> forearm = {0, 0, 0.25F, 0.5F, 1};
  for (uint32_t i = 0; i < 5; ++i) {
    for (const float y : {-0.1F, 0.1F})
      rig.vertex(origin + unit * glm::vec3(0.5F * static_cast<float>(i), y, 0), {{0, 1 - forearm[i]}, {1, forearm[i]}});
    if (i == 0) continue;
    rig.triangle(2 * i - 2, 2 * i, 2 * i + 1);
    rig.triangle(2 * i - 2, 2 * i + 1, 2 * i - 1);
  }
  return rig;
}

void expect_tight_and_safe(const Scene& scene) {
  const Bounded chord(scene), paper(scene, {.method = Method::kPaper});
  const Verification found = verify(scene, chord.asset, 32);
  EXPECT_EQ(found.escapes, 0U) << to_text(found);
  EXPECT_GT(found.radius.count, 0U);
  EXPECT_LE(found.radius.worst, 1.01);
  EXPECT_LE(found.cone_degrees.worst, 0.5);
  EXPECT_LE(found.clip_box.worst, 1.01);
  EXPECT_GT(chord.verify_after(shrink_spheres).escapes, 0U);
  EXPECT_GT(chord.verify_after(shrink_clip_boxes).escapes, 0U);
  EXPECT_EQ(verify(scene, paper.asset, 32).escapes, 0U);
}

TEST(Guarantee, BoxCoversArcBetweenKeys) {
  Rig rig = blended_arm();
  rig.turn(kShoulder, kZ, {0, 1}, {20, 160});
  expect_tight_and_safe(rig.scene);
  EXPECT_GE(Bounded(rig.scene).box().max.y, std::hypot(2, 0.1));
}

TEST(Guarantee, SphereCoversArcBetweenKeys) {
  Rig rig = blended_arm();
  rig.turn(kElbow, kZ, {0, 1}, {-85, 85});  // The arm is longest halfway.
  expect_tight_and_safe(rig.scene);
}

TEST(Guarantee, ConeCoversTwistBetweenKeys) {
  Rig rig = blended_arm();
  rig.animate(kElbow, Property::kRotation, {0, 1},
              {0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0}, Interpolation::kCubicSpline);
  expect_tight_and_safe(rig.scene);
  const Bounded bounded(rig.scene);
  EXPECT_GT(bounded.cone_degrees(), 10);
  EXPECT_LT(bounded.cone_degrees(), 45);
  EXPECT_GT(bounded.verify_after(shrink_cones).escapes, 0U);
}

TEST(Guarantee, SplineOvershootIsCovered) {
  Rig rig = blended_arm();
  rig.animate(kShoulder, Property::kTranslation, {0, 1}, {0, 0, 0, 0, 0, 0, 40, 0, 0, -40, 0, 0, 0, 0, 0, 0, 0, 0},
              Interpolation::kCubicSpline);
  expect_tight_and_safe(rig.scene);
  EXPECT_GE(Bounded(rig.scene).box().max.x, 12);
}

TEST(Guarantee, StepSweepsNothingBetweenItsKeys) {
  Rig rig = blended_arm();
  rig.turn(kShoulder, kZ, {0, 1}, {10, 170});
  rig.scene.clips[0].channels[0].interpolation = Interpolation::kStep;
  expect_tight_and_safe(rig.scene);
  const Bounded bounded(rig.scene);
  EXPECT_LT(bounded.box().max.y, 0.5);
  EXPECT_LT(bounded.box().min.x, -1.9);
}

TEST(Guarantee, OppositeSignKeysTakeTheShorterArc) {
  Rig rig = blended_arm();
  rig.turn(kShoulder, kZ, {0, 1}, {0, 300});
  expect_tight_and_safe(rig.scene);
  EXPECT_LT(Bounded(rig.scene).box().max.y, 0.2);
}

TEST(Guarantee, NlerpIsCoveredWhereItsPaceMeetsAnotherChannel) {
  Rig rig = blended_arm();
  rig.turn(kShoulder, kZ, {0, 1}, {0, 179});
  rig.animate(kShoulder, Property::kTranslation, {0, 0.25F, 0.5F}, {0, 0, 0, 3, 0, 0, 0, 0, 0});
  expect_tight_and_safe(rig.scene);
  // At a quarter of the way nlerp has turned 36.8 degrees, and slerp 44.75.
  EXPECT_GE(Bounded(rig.scene).box().max.x, 3 + 2 * std::cos(glm::radians(36.8)));
}

TEST(Guarantee, ShortSlicesCoverBothPacesWhereTheyHaveDrawnApart) {
  Rig rig = blended_arm();
  rig.turn(kElbow, {1, 0, 0}, {0, 1}, {0, 120});
  for (const Method method : {Method::kChord, Method::kPaper}) {
    const Bounded sliced(rig.scene, {.method = method, .slicing = Slicing::kBySeconds, .slice_seconds = 1.0 / 30});
    EXPECT_EQ(verify(rig.scene, sliced.asset, 16).escapes, 0U);
  }
}

TEST(Guarantee, AngleMarginCoversJointsStoredAsMatricesAndNodesThatOnlySlide) {
  Rig slider;
  for (const glm::vec3 position : {glm::vec3(0), glm::vec3(2, 0, 0), glm::vec3(0, 1, 0)}) slider.vertex(position);
  slider.triangle(0, 1, 2);
  Rig forearm = blended_arm();
  for (float& weight : forearm.primitive().weights) weight = weight == 0.75F || weight == 0.25F ? 1 - weight : weight;
  forearm.primitive().joints[2 * Rig::kInfluences] = 1;  // The elbow now weighs most, so the path goes up through it.
  for (auto [rig, node] :
       {std::pair{blended_arm(), kShoulder}, {blended_arm(), kElbow}, {forearm, kElbow}, {slider, 0U}}) {
    rig.animate(0, Property::kTranslation, {0}, {0, 0, 0});
    Rig played = rig;
    played.turn(node, {0, 1, 0}, {0}, {9.9});
    if (node != 0) rig.scene.nodes[node].matrix = to_matrix(std::exchange(rig.scene.nodes[node].rest, {}));
    EXPECT_GT(verify(played.scene, Bounded(rig.scene).asset).escapes, 0U);
    for (const Method method : {Method::kChord, Method::kPaper})
      EXPECT_EQ(verify(played.scene, Bounded(rig.scene, {.method = method, .angle_margin_degrees = 10}).asset).escapes,
                0U);
  }
}

TEST(Guarantee, ChannelsKeepTheirOwnKeyTimes) {
  Rig rig = blended_arm();
  rig.turn(kShoulder, kZ, {0.3F, 0.7F, 2}, {0, 90, -30});
  rig.turn(kElbow, {0, 1, 1}, {0, 0.5F, 1.1F}, {60, -60, 20});
  expect_tight_and_safe(rig.scene);
}

TEST(Guarantee, SingleKeyIsAPose) {
  Rig rig = blended_arm();
  rig.turn(kShoulder, kZ, {5}, {90});
  expect_tight_and_safe(rig.scene);
  const Bounded bounded(rig.scene);
  EXPECT_NEAR(bounded.box(bounded.asset.row(0)).max.x, 0.1, 1e-5);
  EXPECT_NEAR(bounded.box().max.x, 2, 1e-5) << "the row for all clips includes the rest pose";
}

TEST(Guarantee, ScaleMayBeNonUniformNegativeAndZero) {
  Rig rig = blended_arm();
  rig.animate(kElbow, Property::kScale, {0, 1, 2, 3}, {1, 1, 1, 3, 0.5F, 1, -1, 1, 2, 0, 0, 0});
  rig.turn(kElbow, kZ, {0, 3}, {0, 80});
  expect_tight_and_safe(rig.scene);
}

TEST(Guarantee, ZeroScaleAboveEveryJointDoesNoHarm) {
  Rig rig = blended_arm();
  rig.animate(kShoulder, Property::kScale, {0, 1}, {0, 0, 0, 1, 1, 1});
  rig.turn(kElbow, kZ, {0, 1}, {0, 40});
  expect_tight_and_safe(rig.scene);
  EXPECT_TRUE(Bounded(rig.scene).warnings.empty());
}

TEST(Guarantee, WhatCannotBeBoundedIsMarkedAndNeverCulled) {
  Rig rig = blended_arm();
  rig.scene.nodes[kElbow].parent = kNone;
  rig.animate(kShoulder, Property::kScale, {0, 1}, {0, 0, 0, 1, 1, 1});
  rig.animate(kElbow, Property::kScale, {0, 1}, {1, 1, 1, 0, 0, 0});
  const Bounded bounded(rig.scene);
  EXPECT_EQ(bounded.radius(), HUGE_VAL);
  EXPECT_EQ(bounded.warnings.size(), 1U);
  const std::array<boundsmith::Mat4, 2> palette;
  const boundsmith::Plane far_away = {{1, 0, 0}, -1000};
  uint32_t visible = kNone;
  EXPECT_EQ(
      cull_meshlets(bounded.asset.mesh(0), bounded.asset.row(0), to_palette(palette), {{&far_away, 1}}, {&visible, 1}),
      1U);
}

TEST(Guarantee, NodesBetweenJointsMayMove) {
  Rig rig = blended_arm();
  rig.scene.nodes.push_back({.name = "between", .parent = kShoulder});
  rig.scene.nodes[kElbow].parent = 3;
  rig.turn(3, {1, 1, 0}, {0, 1}, {-50, 70});
  expect_tight_and_safe(rig.scene);
}

TEST(Guarantee, MorphWeightsMayLeaveTheUnitRange) {
  Rig rig = blended_arm();
  std::vector<glm::vec3> offsets(10);
  offsets[9] = {0, 1, 0};
  rig.morph(offsets);
  rig.animate(0, Property::kMorphWeights, {0, 1}, {-2, 3});
  rig.turn(kElbow, {1, 0, 0}, {0, 1}, {-30, 0});
  expect_tight_and_safe(rig.scene);
  EXPECT_GE(Bounded(rig.scene).asset.mesh(0).bind_box.max.y, 3.1F);
}

TEST(Guarantee, HoldsForTinyAndForDistantModels) {
  for (Rig rig : {blended_arm(0.001F), blended_arm(1, {300, -300, 300})}) {
    rig.turn(kElbow, {1, 2, 3}, {0, 1}, {-60, 45});
    expect_tight_and_safe(rig.scene);
  }
}

TEST(Guarantee, RigidMeshFollowsItsNode) {
  Rig rig;
  rig.triangle(rig.vertex({3, 0, 0}), rig.vertex({0, 1, 0}), rig.vertex({0, 0, 1}));
  rig.turn(0, kZ, {0, 1}, {0, 170});
  expect_tight_and_safe(rig.scene);
  const Bounded bounded(rig.scene);
  EXPECT_GE(bounded.box().max.y, 3);
  EXPECT_LT(bounded.cone_degrees(), 0.01);
}

TEST(Guarantee, BlendsCanLeaveEveryClipButNotTheAnyPoseBounds) {
  Rig rig = blended_arm();
  rig.scene.nodes[kShoulder].rest.rotation = glm::angleAxis(std::numbers::pi, kZ);
  for (const double degrees : {80, -80}) {
    rig.clip("Point");
    rig.turn(kShoulder, kZ, {0}, {degrees});
  }
  const Bounded bounded(rig.scene);
  const std::array<boundsmith::Mat4, 2> halfway;  // Both joints unturned.
  const boundsmith::Vec3 tip = {2, 0.1F, 0};
  EXPECT_FALSE(contains(bounded.box(), tip));
  EXPECT_TRUE(contains(live_box(bounded.asset.mesh(0), to_palette(halfway)), tip));
}

// Twenty keys fill three blocks of pieces. The farthest pose is the one just after a jump, and no piece ends in it.
TEST(Guarantee, SphereCoversAJumpAtAnyKeyOfALongClip) {
  constexpr size_t kKeys = 20;
  std::vector<float> times(kKeys);
  std::iota(times.begin(), times.end(), 0.0F);
  for (const size_t peak : {3, 8, 13, 16}) {
    Rig rig;
    rig.joint(rig.joint(rig.joint(kNone)));
    rig.vertex({0, 0, 0}, {{0, 1}});
    rig.vertex({1, 0, 0}, {{0, 1}});
    rig.vertex({0, 1, 0}, {{2, 1}});
    rig.triangle(0, 1, 2);
    std::vector<float> translations(3 * kKeys);
    translations[3 * peak + 2] = 2;
    rig.animate(Rig::node_of(1), Property::kTranslation, times, translations, Interpolation::kStep);
    rig.animate(Rig::node_of(2), Property::kTranslation, times, translations);
    const Bounded bounded(rig.scene);
    const Verification found = verify(bounded.scene, bounded.asset, 1);
    EXPECT_EQ(found.escapes, 0U) << peak;
    EXPECT_LT(found.radius.worst, 1.01) << peak;
  }
}

// Everything pushes the tip straight away from the centre, so each term of the hurried bound is needed in full.
TEST(Guarantee, SphereCoversAWholeClipWhenTimeHasRunOut) {
  for (const float weight : {0.25F, 1.0F}) {
    Rig rig;
    rig.joint(rig.joint(kNone));
    rig.vertex({-1, 0, 0}, {{0, 1}});
    rig.vertex({0, 0.01F, 0}, {{0, 1}});
    rig.vertex({1, 0, 0}, {{0, 1 - weight}, {1, weight}});
    rig.triangle(0, 1, 2);
    rig.morph({{0, 0, 0}, {0, 0, 0}, {1, 0, 0}}, 1);
    rig.animate(kElbow, Property::kTranslation, {0, 1}, {0, 0, 0, 4, 0, 0});
    rig.animate(kElbow, Property::kScale, {0}, {1.5F, 1.5F, 1.5F});
    const Bounded bounded(rig.scene, {.time_limit_seconds = 0});
    const Verification found = verify(bounded.scene, bounded.asset);
    EXPECT_EQ(found.escapes, 0U) << weight;
    EXPECT_LT(found.radius.worst, 1.02) << weight;
  }
}

}  // namespace
}  // namespace cooker
