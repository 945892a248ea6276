#include "cook/loops.hpp"

#include "blend/arm.hpp"
#include "support/expect.hpp"
#include "support/random_rig.hpp"

namespace cooker {
namespace {

// It stops short of a whole turn, so only the seam points along +X.
Rig open_spin(float start = 0) {
  Rig rig = arm();
  rig.clip("spin");
  rig.turn(kShoulder, kAboutZ, {start, 1, 2, 3}, {60, 140, 220, 300});
  rig.clip("still");
  rig.turn(kShoulder, kAboutZ, {0, 1, 2}, {90, 100, 110});
  return rig;
}

TEST(Loops, TheSeamIsInTheClipsRowAndInItsLastSlice) {
  const Bounded plain(open_spin().scene, {.slicing = Slicing::kAtKeys});
  const Bounded looped(open_spin().scene, {.slicing = Slicing::kAtKeys, .loops = {0}});
  const boundsmith::Asset& asset = looped.asset;
  ASSERT_EQ(asset.clip_count(), 2U);
  ASSERT_EQ(asset.instance(0).boxes.size(), plain.asset.instance(0).boxes.size());
  EXPECT_LT(plain.box(asset.row(0)).max.x, 1.1);
  EXPECT_TRUE(just_reaches(looped.box(asset.row(0)).max.x, 2));
  EXPECT_TRUE(just_reaches(looped.box(asset.row(0, 3.02F)).max.x, 2));
  for (const boundsmith::Row row : {asset.row(0, 0), asset.row(0, 1.5F), asset.row(1), asset.row(1, 1.5F)})
    EXPECT_EQ(looped.box(row).max.x, plain.box(row).max.x);
  EXPECT_TRUE(holds(replay(looped)));
  EXPECT_TRUE(mentions(to_text(verify(plain.scene, plain.asset, {.cooked_with = {.loops = {0}}})), "in its seam"));
}

TEST(Loops, TheSeamIsInTheFirstSliceOfAClipThatStartsLate) {
  const Bounded looped(open_spin(0.5F).scene, {.slicing = Slicing::kAtKeys, .loops = {0}});
  EXPECT_TRUE(just_reaches(looped.box(looped.asset.row(0, 0.25F)).max.x, 2));
}

TEST(Loops, AChannelThatEndsEarlyWrapsWhileTheOthersPlayOn) {
  Rig rig = arm();
  rig.animate(kShoulder, Property::kTranslation, {0, 1}, {0, 0, 0, 0, -4, 0});
  rig.animate(kElbow, Property::kTranslation, {0, 1, 2}, {1, 0, 0, 1, 0, 0, 1, 3, 0});
  EXPECT_TRUE(just_reaches(Bounded(rig.scene).box().max.y, 0.01));
  const Bounded looped(rig.scene, {.slicing = Slicing::kAtKeys, .loops = {0}});
  EXPECT_TRUE(just_reaches(looped.box(looped.asset.row(0, 1.9F)).max.y, 3.01, 0.1));
}

TEST(Loops, AStepThatStartsLateKeepsItsLastValueUntilThen) {
  Rig rig = arm();
  rig.animate(kShoulder, Property::kTranslation, {1, 2}, {0, 0, 0, 0, 10, 0}, Interpolation::kStep);
  rig.animate(kElbow, Property::kTranslation, {0, 0.5F, 1, 2}, {1, 0, 0, 1, 5, 0, 1, 0, 0, 1, 0, 0});
  EXPECT_TRUE(just_reaches(Bounded(rig.scene).box().max.y, 10.01));
  EXPECT_TRUE(just_reaches(Bounded(rig.scene, {.loops = {0}}).box().max.y, 15.01));
}

TEST(Loops, ASplineGoesStraightAcrossItsSeam) {
  Rig rig = arm();
  rig.animate(kShoulder, Property::kTranslation, {1, 2}, {9, 9, 9, 0, 0, 0, 1, 0, 0, 1, 0, 0, 6, 0, 0, 9, 9, 9},
              Interpolation::kCubicSpline);
  rig.animate(kElbow, Property::kTranslation, {0, 4}, {1, 0, 0, 1, 0, 0});
  const Channel wrapped = wrapped_by_channel(rig.scene.clips[0]).value_or(rig.scene.clips[0]).channels[0];
  for (const auto& [time, x] : {std::pair(2.5, 5.0), {4, 2}, {0, 2}, {0.25, 1.5}, {1.5, 3}})
    EXPECT_NEAR(sample_channel(wrapped, time)[0], x, 1e-6) << time;
}

TEST(Loops, HoldOnRandomRigs) {
  uint64_t escapes_without = 0;
  for (uint32_t seed = 0; seed < seed_count(6); ++seed) {
    const CookOptions options{
        .max_depth = 4, .slicing = static_cast<Slicing>(seed % 3), .slice_seconds = 0.4, .loops = {seed % 2}};
    EXPECT_TRUE(holds(replay(Bounded(random_rig(seed), options), 1))) << seed;
    const Bounded plain(random_rig(seed));
    escapes_without += verify(plain.scene, plain.asset, {.samples = 1, .cooked_with = options}).escapes;
  }
  EXPECT_GT(escapes_without, 0U);
}

}  // namespace
}  // namespace cooker
