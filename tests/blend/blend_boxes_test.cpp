#include <tbb/task_arena.h>
#include <glm/gtc/matrix_transform.hpp>

#include "blend/arm.hpp"
#include "generator/samples.hpp"
#include "scene/restrict.hpp"
#include "support/expect.hpp"
#include "support/random_rig.hpp"

namespace cooker {
namespace {

using boundsmith::Box;
using boundsmith::Row;

// The options make one set of all the clips, which leaves out the rest pose.
Box box_of_all_clips(const Scene& scene, CookOptions options = {}) {
  BlendSet& set = options.blends.emplace_back(BlendSet{"all"});
  for (uint32_t clip = 0; clip < scene.clips.size(); ++clip) set.clips.push_back(clip);
  const Bounded bounded(scene, options);
  EXPECT_TRUE(holds(replay(bounded, 1)));
  return bounded.box(bounded.asset.blend_row(bounded.asset.find_blend("all")));
}

Rig arm_up_and_down(double degrees) {
  Rig rig = arm();
  rig.clip("up");
  rig.turn(kShoulder, kAboutZ, {0}, {degrees});
  rig.clip("down");
  rig.turn(kShoulder, kAboutZ, {0}, {-degrees});
  return rig;
}

TEST(BlendBox, CoversTheArcBetweenTwoClipsAndNoMore) {
  const Box box = box_of_all_clips(arm_up_and_down(80).scene);
  EXPECT_TRUE(just_reaches(box.max.x, 2));
  EXPECT_TRUE(just_reaches(box.max.y, 2 * std::sin(glm::radians(80.0))));
  EXPECT_TRUE(just_reaches(-box.min.x, -0.164));
  EXPECT_TRUE(just_reaches(box.max.z, 0));
}

TEST(BlendBox, FollowsTheShorterArc) {
  const Box box = box_of_all_clips(arm_up_and_down(100).scene);
  EXPECT_TRUE(just_reaches(-box.min.x, 2));
  EXPECT_LT(box.max.x, 0);
}

TEST(BlendBox, ASpinStaysInItsPlane) {
  Rig rig = arm();
  rig.turn(kShoulder, kAboutY, {0, 1, 2, 3}, {0, 120, 240, 360});
  const Box box = box_of_all_clips(rig.scene);
  EXPECT_TRUE(just_reaches(-box.min.z, 2));
  EXPECT_TRUE(just_reaches(box.max.y, 0.01));
}

TEST(BlendBox, ASpinWithATiltMayPointAnywhere) {
  Rig rig = arm();
  rig.turn(kShoulder, kAboutY, {0, 1, 2, 3}, {0, 120, 240, 360});
  rig.clip("nod");
  rig.turn(kShoulder, kAboutZ, {0}, {20});
  EXPECT_TRUE(just_reaches(-box_of_all_clips(rig.scene).min.y, 2));
}

TEST(BlendBox, CoversClipsPlayedTogetherWithTheRestValuesThatEachLacks) {
  Rig rig = arm();
  rig.clip("shoulder");
  rig.animate(kShoulder, Property::kTranslation, {0}, {0, 3, 0});
  rig.clip("elbow");
  rig.animate(kElbow, Property::kTranslation, {0}, {1, 2, 0});
  const Box box = box_of_all_clips(rig.scene);
  EXPECT_TRUE(just_reaches(box.max.y, 5.01));
  EXPECT_TRUE(just_reaches(-box.min.y, 0));
}

TEST(BlendBox, OnlyTheAnyBlendBoxHoldsTheRestPose) {
  Rig rig = arm();
  rig.animate(kShoulder, Property::kTranslation, {0}, {0, 3, 0});
  EXPECT_TRUE(just_reaches(-box_of_all_clips(rig.scene).min.y, -3));
  EXPECT_TRUE(just_reaches(-Bounded(rig.scene).box(Row::kAnyBlend).min.y, 0));
}

// In each of these a second clip moves the shoulder up by 10, so that no clip's own box has the answer.
Rig arm_with_a_lift() {
  Rig rig = arm();
  rig.clip("lift");
  rig.animate(kShoulder, Property::kTranslation, {0}, {0, 10, 0});
  rig.clip("other");
  return rig;
}

TEST(BlendBox, CoversASplineThatOvershootsItsKeys) {
  Rig rig = arm_with_a_lift();
  rig.animate(kElbow, Property::kTranslation, {0, 1}, {0, 0, 0, 1, 0, 0, 0, 8, 0, 0, -8, 0, 1, 0, 0, 0, 0, 0},
              Interpolation::kCubicSpline);
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene).max.y, 12.01));
}

TEST(BlendBox, CoversNegativeAndZeroScale) {
  Rig rig = arm_with_a_lift();
  rig.primitive().positions[1].y = -1;
  rig.animate(kElbow, Property::kScale, {0, 1}, {0, 0, 0, 1, -3, 1});
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene).max.y, 13, 0.1));
}

TEST(BlendBox, CoversMorphsFromDifferentClips) {
  Rig rig = arm_with_a_lift();
  rig.morph({{0, 0, 0}, {0, 1, 0}, {0, 0, 0}});
  rig.animate(0, Property::kMorphWeights, {0, 1}, {0, 2});
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene).max.y, 12));
}

TEST(BlendBox, AddsUpTheMorphsOfDifferentClipsButNotTheFramesOfAFlipbook) {
  Rig rig = arm();
  for (int target = 0; target < 3; ++target) rig.morph({{0, 0, 0}, {0, 1, 0}, {0, 0, 0}});
  rig.animate(0, Property::kMorphWeights, {0, 1, 2}, {1, 0, 0, 0, 1, 0, 0, 0, 1});
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene).max.y, 1));
  rig.clip("blink");
  rig.animate(0, Property::kMorphWeights, {0}, {0, 0, 0.5});
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene).max.y, 1.5));
}

TEST(BlendBox, CoversMarginsAndChannelErrors) {
  Rig rig = arm_with_a_lift();
  rig.animate(kElbow, Property::kTranslation, {0}, {1, 1, 0});
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene, {.position_margin = 0.5}).max.y, 11.51));
  // The tip is 2 from the shoulder's vertical and 1 from the elbow's.
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene, {.angle_margin_degrees = 2}).max.y, 11.1, 0.06));
  rig.scene.clips[1].channels[0].error = 0.25;
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene).max.y, 11.26));
}

TEST(BlendBox, CoversEveryCopyUnderAMatrixNode) {
  Rig rig;
  const uint32_t a = rig.vertex({0, 0, 0}), b = rig.vertex({1, 0, 0});
  rig.triangle(a, b, rig.vertex({0, 0, 0.01F}));
  glm::dmat4 shear(1);
  shear[1][0] = 2;
  rig.scene.nodes.push_back({.name = "shear", .parent = 2, .matrix = shear});
  rig.scene.nodes.push_back({.name = "root"});
  rig.scene.nodes[0].parent = 1;
  rig.scene.nodes[0].copies = {glm::dmat4(1), glm::translate(glm::dmat4(1), {0, 1, 0})};
  rig.clip("inner");
  rig.animate(0, Property::kTranslation, {0}, {0, 1, 0});
  rig.clip("outer");
  rig.animate(2, Property::kTranslation, {0}, {10, 0, 0});
  EXPECT_TRUE(just_reaches(box_of_all_clips(rig.scene).max.x, 15));
}

TEST(BlendBox, CoversJointsThatCodeTurns) {
  const auto turned = [](uint32_t node, double degrees) {
    const Bounded bounded(arm().scene, {.turned_joints = {{node, degrees}}});
    EXPECT_TRUE(holds(replay(bounded)));
    EXPECT_LT(bounded.box().max.y, 0.02);  // Clip boxes take no notice.
    return bounded.box(Row::kAnyBlend);
  };
  EXPECT_TRUE(just_reaches(turned(kElbow, 30).max.y, 0.5, 0.08));
  EXPECT_TRUE(just_reaches(turned(kShoulder, 30).max.z, 1, 0.15));
  EXPECT_TRUE(just_reaches(-turned(kElbow, 180).min.x, 0));
}

TEST(BlendBox, AChainOfThousandsOfJointsFitsTheStack) {
  Rig rig;
  uint32_t joint = kNone;
  for (int i = 0; i < 5000; ++i) joint = rig.joint(joint, {.translation = {0.001, 0, 0}});
  const uint32_t a = rig.vertex({5, 0, 0}, {{joint, 1}}), b = rig.vertex({5.1F, 0, 0}, {{joint, 1}});
  rig.triangle(a, b, rig.vertex({5, 0.1F, 0}, {{joint, 1}}));
  rig.turn(kShoulder, kAboutZ, {0, 1}, {-45, 45});
  EXPECT_TRUE(just_reaches(Bounded(rig.scene).box(Row::kAnyBlend).max.x, 5.1));
}

TEST(BlendBox, DoesNotDependOnThreads) {
  const Scene dragon = samples::dragon({1500, 26, 4});
  const auto bytes = [&](int threads) {
    return tbb::task_arena(threads).execute([&] { return Bounded(dragon, {.blends = {{"two", {0, 1}}}}).bytes; });
  };
  EXPECT_TRUE(bytes(1) == bytes(2));
}

void shrink_blend_boxes(Cooked& cooked, float share) {
  for (CookedBox& box : cooked.instances[0].blend_boxes) {
    const glm::vec3 inset = share * (box.max - box.min);
    box = {box.min + inset, box.max - inset};
  }
}

TEST(BlendBox, VerifyCatchesOneThatIsALittleSmall) {
  const Bounded bounded(arm_up_and_down(80).scene, {.blends = {{"both", {0, 1}}}});
  const std::string text = to_text(bounded.verify_after([](Cooked& cooked) { shrink_blend_boxes(cooked, 0.02F); }));
  EXPECT_TRUE(mentions(text, "outside the any-blend box"));
}

TEST(BlendBox, HoldsOnRandomRigs) {
  const uint32_t seeds = seed_count(30);
  uint32_t caught = 0;
  for (uint32_t seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Scene scene = random_rig(seed);
    // The box supposes that any one of a vertex's joints may have all of its weight, so it is tightest if one has.
    Warnings warnings;
    if (seed % 4 != 0) limit_influences(scene, 1, warnings);
    CookOptions options{.max_depth = 2, .blends = {{"first", {0}}, {"both", {0, 1}}}};
    if (seed % 3 == 1) options.turned_joints[1 + seed % (scene.nodes.size() - 1)] = 10.0 + seed % 170;
    if (seed % 5 == 2) options.angle_margin_degrees = 1;
    for (Channel& channel : scene.clips[0].channels) channel.error = seed % 7 == 3 ? 0.001 : 0;
    const Bounded bounded(scene, options);
    EXPECT_TRUE(holds(replay(bounded, 2)));
    if (bounded.verify_after([](Cooked& cooked) { shrink_blend_boxes(cooked, 0.05F); }).escapes > 0) ++caught;
  }
  EXPECT_GT(caught, seeds / 2);
}

}  // namespace
}  // namespace cooker
