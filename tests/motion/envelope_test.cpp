// An envelope's error, against the played values of its channel.
#include "motion/envelope.hpp"

#include <numbers>

#include <gtest/gtest.h>

#include "motion/random_motion.hpp"
#include "motion/ratio_meter.hpp"

namespace cooker {
namespace {

// In the units of `Channel::error`.
double distance_between(Property property, const std::vector<double>& a, const std::vector<double>& b) {
  if (property == Property::kRotation) {
    const glm::dquat from = glm::normalize(glm::dquat(a[3], a[0], a[1], a[2]));
    const glm::dquat step = glm::conjugate(from) * glm::normalize(glm::dquat(b[3], b[0], b[1], b[2]));
    return 2 * std::atan2(std::hypot(step.x, step.y, step.z), std::abs(step.w));
  }
  if (property == Property::kTranslation) return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  double largest = 0;
  for (size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] - b[i]));
  return largest;
}

TEST(Envelope, ReachesEveryPlayedValue) {
  for (const Property property :
       {Property::kTranslation, Property::kRotation, Property::kScale, Property::kMorphWeights}) {
    for (const Interpolation interpolation : {Interpolation::kLinear, Interpolation::kCubicSpline}) {
      RatioMeter meter;
      for (uint32_t seed = 0; seed < seed_count(60); ++seed) {
        Random random(seed);
        Channel channel = random_channel(random, property, interpolation);
        if (random.one_in(3)) channel.error = 0.1;
        const Channel envelope = envelope_of(channel);
        ASSERT_EQ(envelope.times.size(), 1U);
        for (int step = 0; step <= kSteps; ++step) {
          const std::vector<double> played = sample_channel(channel, time_at({1, 3}, step));
          meter.measure(distance_between(property, sample_channel(envelope, 0), played) + channel.error,
                        envelope.error);
        }
      }
      EXPECT_TRUE(meter.holds_but_not_times(0.9)) << property_name(property);
    }
  }
}

// Each key is 120 degrees from the others, so the arcs between them pass farther from any rotation than they are.
TEST(Envelope, AllowsAnyRotationInASpin) {
  const Channel spin = {.property = Property::kRotation,
                        .times = {0, 1, 2},
                        .values = {0, 0, 0, 1, 0, 0, 0.866F, 0.5F, 0, 0, 0.866F, -0.5F}};
  EXPECT_EQ(envelope_of(spin).error, std::numbers::pi);
}

}  // namespace
}  // namespace cooker
