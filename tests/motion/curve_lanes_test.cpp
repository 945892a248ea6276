// The lanes' own trigonometry, against the plain version that uses the maths library.
#include "motion/curve_lanes.hpp"

#include <gtest/gtest.h>

#include "motion/random_motion.hpp"
#include "support/simd_targets.hpp"

namespace cooker {
namespace {

double distance_in_lane(const std::array<Lanes, 4>& lanes, size_t lane, const glm::dquat& expected) {
  const glm::dquat actual(lanes[3][lane], lanes[0][lane], lanes[1][lane], lanes[2][lane]);
  return glm::length(glm::normalize(actual) - expected);
}

// A rate may be a little larger than the plain one, but smaller only by rounding.
void expect_barely_above(double actual, double plain, double excess) {
  EXPECT_GE(actual, plain * (1 - 1e-13));
  EXPECT_LE(actual, plain * (1 + excess));
}

void expect_plain_turns(const Channel& channel, const PieceBlock& block, double excess) {
  TurnLanes turns;
  follow(channel, block, locate_keys(channel, block), turns);
  for (size_t lane = 0; lane < kLaneCount; ++lane) {
    const Turn plain = rotation_curve(channel, block[lane]);
    EXPECT_LT(distance_in_lane(turns.ends[0], lane, plain.start), 1e-15);
    EXPECT_LT(distance_in_lane(turns.ends[1], lane, plain.end), 1e-15);
    expect_barely_above(turns.speed[lane], plain.rates.speed, excess);
    expect_barely_above(turns.bend[lane], plain.rates.bend, excess);
    expect_barely_above(turns.slack[lane], plain.slack, excess);
  }
}

TEST(CurveLanes, LinearRotationsMatchThePlainVersion) {
  boundsmith::on_every_simd_target([] {
    for (uint32_t seed = 0; seed < seed_count(100); ++seed) {
      SCOPED_TRACE(seed);
      Random random(seed);
      Channel channel = random_channel(random, Property::kRotation, Interpolation::kLinear);
      if (seed == 0) channel.values = {0, 0, 0, 1, 1, 0, 0, 0};  // The longest arc, where the series are worst.
      if (seed == 1) channel.values = {0, 0, 0, 1, 0, 0, 0, 2};  // No arc.
      expect_plain_turns(channel, random_block(random), 1e-13);
      // The whole key interval at each pace, its ends alone, and the times beyond them.
      const PieceBlock on_keys = {{{1, 3}, {1, 3, Pace::kSlerp}, {1, 3, Pace::kNlerp}, {1, 1}, {3, 3}, {0, 1}, {3, 4}}};
      ASSERT_TRUE(locate_keys(channel, on_keys).is_on_keys);
      expect_plain_turns(channel, on_keys, 1e-4);
    }
  });
}

}  // namespace
}  // namespace cooker
