// One channel's rates and slack, against differences of its played values.
#include "motion/curves.hpp"

#include <gtest/gtest.h>

#include "motion/random_motion.hpp"
#include "motion/ratio_meter.hpp"

namespace cooker {
namespace {

struct RateMeters {
  RatioMeter size, speed, bend;

  template <typename T, typename Norm>
  void measure(const std::vector<T>& samples, const Rates& rates, Norm norm) {
    for (int i = 0; i <= kSteps; ++i) {
      size.measure(norm(samples[i]), rates.size);
      if (i < 1) continue;
      const T step = samples[i] - samples[i - 1];
      speed.measure(norm(step) * kSteps, rates.speed);
      if (i < 2) continue;
      const T previous_step = samples[i - 1] - samples[i - 2];
      bend.measure(norm(step - previous_step) * kSteps * kSteps, rates.bend);
    }
  }
};

TEST(Bezier, RatesAndHullHoldAVectorChannel) {
  const auto length = [](const glm::dvec3& v) { return glm::length(v); };
  RateMeters meters;
  RatioMeter hull;
  for (uint32_t seed = 0; seed < seed_count(200); ++seed) {
    Random random(seed);
    const Interpolation interpolation = seed % 4 == 0 ? Interpolation::kLinear : Interpolation::kCubicSpline;
    const Channel channel = random_channel(random, Property::kTranslation, interpolation);
    const Piece piece = random_piece(random, Pace::kEither);
    const Bezier<glm::dvec3> curve = vector_curve(channel, piece);
    std::vector<glm::dvec3> samples;
    for (int step = 0; step <= kSteps; ++step) {
      const std::vector<double> v = sample_channel(channel, time_at(piece, step));
      samples.emplace_back(v[0], v[1], v[2]);
      for (int axis = 0; axis < 3; ++axis)
        hull.measure(std::abs(2 * v[axis] - curve.low()[axis] - curve.high()[axis]),
                     (curve.high() - curve.low())[axis]);
    }
    ASSERT_LT(glm::distance(samples.front(), curve.start()) + glm::distance(samples.back(), curve.end()), 1e-12);
    meters.measure(samples, curve.rates(length), length);
  }
  EXPECT_TRUE(hull.holds_but_not_times(0.99));
  EXPECT_TRUE(meters.size.holds_but_not_times(0.99));
  EXPECT_TRUE(meters.speed.holds_but_not_times(0.99));
  EXPECT_TRUE(meters.bend.holds_but_not_times(0.95));
}

TEST(Bezier, AMorphWeightStaysNearItsChord) {
  RatioMeter meter;
  for (uint32_t seed = 0; seed < seed_count(200); ++seed) {
    Random random(seed);
    const Channel channel = random_channel(random, Property::kMorphWeights, Interpolation::kCubicSpline);
    const Piece piece = random_piece(random, Pace::kEither);
    const Bezier<double> curve = weight_curve(channel, 0, piece);
    const double pad = kChordDistancePerBend * curve.rates([](double x) { return std::abs(x); }).bend;
    for (int step = 0; step <= kSteps; ++step) {
      const double on_chord = std::lerp(curve.start(), curve.end(), 1.0 * step / kSteps);
      meter.measure(std::abs(sample_channel(channel, time_at(piece, step))[0] - on_chord), pad);
    }
  }
  EXPECT_TRUE(meter.holds_but_not_times(0.95));
}

RateMeters meter_rotations(Interpolation interpolation, Pace pace) {
  RateMeters meters;
  for (uint32_t seed = 0; seed < seed_count(200); ++seed) {
    Random random(seed);
    const Channel channel = random_channel(random, Property::kRotation, interpolation);
    const Piece piece = random_piece(random, pace);
    const Turn turn = rotation_curve(channel, piece);
    std::vector<glm::dmat3> samples;
    for (int step = 0; step <= kSteps; ++step)
      samples.push_back(played_rotation(channel, time_at(piece, step), blend_of(pace)));
    EXPECT_LT(operator_norm(samples.front() - glm::mat3_cast(turn.start)), 1e-11) << seed;
    EXPECT_LT(operator_norm(samples.back() - glm::mat3_cast(turn.end)), 1e-11) << seed;
    if (turn.slack < 2) meters.measure(samples, turn.rates, operator_norm);  // Otherwise they describe a stand-in.
  }
  return meters;
}

TEST(RotationCurve, RatesHoldForSlerp) {
  const RateMeters meters = meter_rotations(Interpolation::kLinear, Pace::kSlerp);
  EXPECT_TRUE(meters.speed.holds_but_not_times(0.99));
  EXPECT_TRUE(meters.bend.holds_but_not_times(0.99));
}

TEST(RotationCurve, RatesHoldForNlerp) {
  const RateMeters meters = meter_rotations(Interpolation::kLinear, Pace::kNlerp);
  EXPECT_TRUE(meters.speed.holds_but_not_times(0.99));
  EXPECT_TRUE(meters.bend.holds_but_not_times(0.95));
}

TEST(RotationCurve, RatesHoldForSplines) {
  const RateMeters meters = meter_rotations(Interpolation::kCubicSpline, Pace::kEither);
  EXPECT_TRUE(meters.speed.holds_but_not_times(0.95));
  EXPECT_TRUE(meters.bend.holds_but_not_times(0.8));
}

TEST(RotationCurve, SlackCoversTheGapBetweenSlerpAndNlerp) {
  RatioMeter meter;
  for (uint32_t seed = 0; seed < seed_count(200); ++seed) {
    Random random(seed);
    const Channel channel = random_channel(random, Property::kRotation, Interpolation::kLinear);
    const Piece piece = random_piece(random, Pace::kEither);
    const double slack = rotation_curve(channel, piece).slack;
    for (int step = 0; step <= kSteps; ++step) {
      const glm::dmat3 slerp = played_rotation(channel, time_at(piece, step), RotationBlend::kSlerp);
      const glm::dmat3 nlerp = played_rotation(channel, time_at(piece, step), RotationBlend::kNlerp);
      meter.measure(operator_norm(nlerp - slerp), slack);
    }
  }
  EXPECT_TRUE(meter.holds_but_not_times(0.9));
}

TEST(RotationCurve, ASplineThatNearsZeroStaysWithinItsPad) {
  RatioMeter meter;
  for (uint32_t seed = 0; seed < seed_count(200); ++seed) {
    Random random(seed);
    const Channel channel = random_channel(random, Property::kRotation, Interpolation::kCubicSpline);
    const Piece piece = random_piece(random, Pace::kEither);
    const Turn turn = rotation_curve(channel, piece);
    if (turn.slack < 2) continue;
    for (int step = 0; step <= kSteps; ++step) {
      const double t = 1.0 * step / kSteps;
      const glm::dmat3 on_chord = (1 - t) * glm::mat3_cast(turn.start) + t * glm::mat3_cast(turn.end);
      const glm::dmat3 played = played_rotation(channel, time_at(piece, step), RotationBlend::kSlerp);
      meter.measure(operator_norm(played - on_chord), kChordDistancePerBend * turn.rates.bend + turn.slack);
    }
  }
  EXPECT_TRUE(meter.holds_but_not_times(0.6));
}

}  // namespace
}  // namespace cooker
