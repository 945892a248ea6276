// The bound on one joint's rotations, with an exact support function and no table or clip box to hide behind.
#include "bounds/blend/rotations.hpp"

#include <gtest/gtest.h>

#include "support/random_rig.hpp"

namespace cooker {
namespace {

double bound_on(const RotationSet& set, const glm::dvec3& u, const glm::dvec3& p, double tolerance) {
  if (set.corners.empty()) return 1;
  std::vector<double> scratch;
  RotationSearch search([&](const glm::dvec3& v) { return glm::dot(v, p); }, u, -HUGE_VAL, 1, tolerance);
  return search.run(set, scratch) + set.slack;
}

glm::dquat nlerp(const glm::dquat& a, const glm::dquat& b, double share) {
  return glm::normalize(a * (1 - share) + b * (glm::dot(a, b) < 0 ? -share : share));
}

// Hinges, spins and clouds of every width. Every fourth set is exactly on its axis.
std::vector<glm::dquat> random_values(uint32_t seed, Random& random) {
  const glm::dquat center = random.rotation();
  const glm::dvec3 axis = random.direction();
  const double swing = random.between(0, seed % 8 < 2 ? 3.1 : 1.4), scatter = seed % 4 == 0 ? 0 : random.between(0, 50);
  std::vector<glm::dquat> values;
  for (uint32_t i = 2 + random.below(6); i > 0; --i) {
    const glm::dquat q = center * glm::angleAxis(random.between(-swing, swing), axis) * random.rotation(scatter);
    values.push_back(values.empty() || glm::dot(values[0], q) > 0 ? q : -q);
  }
  return values;
}

TEST(Rotations, BoundEveryTreeOfBlendsAtAnyTolerance) {
  double least_room = HUGE_VAL;
  for (uint32_t seed = 0; seed < seed_count(60); ++seed) {
    Random random(seed);
    const std::vector<glm::dquat> values = random_values(seed, random);
    const double error = seed % 3 == 2 ? 0.05 : 0;
    const RotationSet set = blended_rotations(values, error);
    std::vector<glm::dquat> reached;
    reached.reserve(240);
    for (int i = 0; i < 40; ++i)
      reached.push_back(values[random.below(values.size())] * glm::angleAxis(error, random.direction()));
    for (int i = 0; i < 200; ++i) {
      const glm::dquat a = reached[random.below(reached.size())];
      const glm::dquat b = reached[random.below(reached.size())];
      reached.push_back(nlerp(a, b, random.between(0, 1)));
    }
    for (int trial = 0; trial < 12; ++trial) {
      const glm::dvec3 u = random.direction(), p = random.direction();
      double truth = -1;
      for (const glm::dquat& q : reached) truth = std::max(truth, glm::dot(u, q * p));
      const double room = bound_on(set, u, p, trial % 2 == 0 ? 0 : 1) - truth;
      ASSERT_GE(room, -1e-12) << "seed " << seed;
      if (!set.corners.empty()) least_room = std::min(least_room, room);
    }
  }
  EXPECT_LT(least_room, 1e-3);  // So a bound that was any smaller would have failed.
}

// They share the hemisphere around the identity, but the outer two blend by the way that avoids it.
TEST(Rotations, ValuesInOneHemisphereMayBlendOutOfTheirHull) {
  const glm::dvec3 z(0, 0, 1), x(1, 0, 0);
  const std::vector<glm::dquat> values = {{1, 0, 0, 0}, glm::angleAxis(1.7, z), glm::angleAxis(-1.7, z)};
  EXPECT_NEAR(glm::dot(-x, nlerp(values[1], values[2], 0.5) * x), 1, 1e-12);
  EXPECT_GE(bound_on(blended_rotations(values, 0), -x, x, 0), 1);
}

TEST(Rotations, ErrorsCanBringValuesToHalfATurnApart) {
  const glm::dvec3 z(0, 0, 1), x(1, 0, 0);
  const std::vector<glm::dquat> values = {glm::angleAxis(1.55, z), glm::angleAxis(-1.55, z)};
  EXPECT_LT(bound_on(blended_rotations(values, 0), -x, x, 0), 0);
  EXPECT_GE(bound_on(blended_rotations(values, 0.03), -x, x, 0), 1);
}

TEST(Rotations, TurnsReachTheirAngleAndLittleMore) {
  Random random(0);
  for (const double degrees : {1.0, 30.0, 90.0, 130.0}) {
    const RotationSet set = turns_up_to(glm::radians(degrees));
    for (int trial = 0; trial < 20; ++trial) {
      const glm::dvec3 u = random.direction(), p = random.direction();
      const auto reach = [&](double angle) { return std::cos(std::max(std::acos(glm::dot(u, p)) - angle, 0.0)); };
      EXPECT_GE(bound_on(set, u, p, 0), reach(glm::radians(degrees)));
      EXPECT_LE(bound_on(set, u, p, 0), reach(glm::radians(1.14 * degrees)) + 1e-3);
    }
  }
}

}  // namespace
}  // namespace cooker
