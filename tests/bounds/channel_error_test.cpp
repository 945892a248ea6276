// Cooks channels that carry an error, then plays other curves within that error against the result.
#include <gtest/gtest.h>

#include "support/bounded.hpp"
#include "support/random_rig.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

// The any-pose tiers, which `verify` checks too, get a morph range that no test here leaves.
CookOptions error_options(Method method) {
  return {.meshlets = {.max_vertices = 12, .max_triangles = 12},
          .method = method,
          .morph_weight_min = -9,
          .morph_weight_max = 9};
}

// Moves the whole curve by one offset, a little less than its error so that the keys' rounding stays within it.
void shift_by_error(Channel& channel, Random& random) {
  const double error = 0.99 * channel.error;
  std::vector<float>& values = channel.values;
  if (channel.property == Property::kRotation) {
    const glm::dquat turn = glm::angleAxis(error, random.direction());
    for (size_t i = 0; i < values.size(); i += 4) {  // A product is linear, so tangents turn as values do.
      const glm::quat q = glm::dquat(values[i + 3], values[i], values[i + 1], values[i + 2]) * turn;
      std::ranges::copy(std::array{q.x, q.y, q.z, q.w}, &values[i]);
    }
    return;
  }
  const size_t width = value_width(channel);
  const glm::dvec3 direction = random.direction();
  for (size_t k = 0; k < width; ++k) {
    const double sign = random.one_in(2) ? 1 : -1;
    const double offset = error * (channel.property == Property::kTranslation ? direction[static_cast<int>(k)] : sign);
    for (size_t i = k; i < values.size(); i += width) {
      const bool is_tangent = channel.interpolation == Interpolation::kCubicSpline && i / width % 3 != 1;
      if (!is_tangent) values[i] += static_cast<float>(offset);
    }
  }
}

Verification verify_shifted(Scene scene, const Bounded& bounded, Random& random) {
  for (Clip& clip : scene.clips) {
    for (Channel& channel : clip.channels) {
      shift_by_error(channel, random);
      channel.error = 0;  // Or `verify` would add it again when it blends.
    }
  }
  return verify(scene, bounded.asset);
}

Scene with_error(Scene scene, double error) {
  for (Clip& clip : scene.clips) {
    for (Channel& channel : clip.channels) channel.error = error;
  }
  return scene;
}

// A triangle between two joints, whose one channel holds the rest value at two keys.
Scene still_triangle(Property property) {
  Rig rig;
  rig.joint(rig.joint(kNone));
  rig.triangle(rig.vertex({0, 0, 0}, {{0, 1}}), rig.vertex({1, 0, 0}, {{0, 1}}), rig.vertex({0, 1, 1}, {{1, 1}}));
  rig.morph({{0, 0, 0}, {0, 0, 0}, {0, 0, 1}});
  const std::array<std::vector<float>, 4> keys = {
      {{0, 0, 0, 0, 0, 0}, {0, 0, 0, 1, 0, 0, 0, 1}, {1, 1, 1, 1, 1, 1}, {0, 0}}};
  rig.animate(property == Property::kMorphWeights ? 0 : Rig::node_of(1), property, {0, 1},
              keys[static_cast<size_t>(property)]);
  return rig.scene;
}

class ChannelError : public testing::TestWithParam<Method> {};

TEST_P(ChannelError, WidensEveryTierForAConstantChannelOfEachProperty) {
  for (const Property property :
       {Property::kTranslation, Property::kRotation, Property::kScale, Property::kMorphWeights}) {
    SCOPED_TRACE(property_name(property));
    const Scene scene = with_error(still_triangle(property), 0.05);
    const Bounded covered(scene, error_options(GetParam()));
    const Bounded halved(with_error(scene, 0.025), error_options(GetParam()));
    EXPECT_GT(covered.radius(), halved.radius());
    EXPECT_GT(covered.cone_degrees(), halved.cone_degrees());
    Random random(0);
    uint64_t escapes_from_halved = 0;
    for (int trial = 0; trial < 16; ++trial) {
      const Verification found = verify_shifted(scene, covered, random);
      EXPECT_EQ(found.escapes, 0U) << to_text(found);
      escapes_from_halved += verify_shifted(scene, halved, random).escapes;
    }
    EXPECT_GT(escapes_from_halved, 0U);
  }
}

TEST_P(ChannelError, IsCoveredOnRandomRigs) {
  uint32_t escapes_without = 0;
  for (uint32_t seed = 0; seed < seed_count(6); ++seed) {
    Random random(seed);
    const Scene exact = random_rig(seed);
    const Scene scene = with_error(exact, seed % 2 == 0 ? 0.002 : 0.05);
    CookOptions options = error_options(GetParam());
    if (seed % 3 == 0) options.slicing = Slicing::kAtKeys;
    const Verification found = verify_shifted(scene, Bounded(scene, options), random);
    EXPECT_EQ(found.escapes, 0U) << "seed " << seed << '\n' << to_text(found);
    if (escapes_without == 0 && verify_shifted(scene, Bounded(exact, options), random).escapes > 0) ++escapes_without;
  }
  EXPECT_GT(escapes_without, 0U);
}

INSTANTIATE_TEST_SUITE_P(, ChannelError, testing::Values(Method::kChord, Method::kPaper),
                         [](const auto& param) { return param.param == Method::kChord ? "Chord" : "Paper"; });

TEST(SmallChannelError, CostsLittleTightness) {
  Scene scene = still_triangle(Property::kRotation);
  scene.clips[0].channels[0].values = {0, 0, 0, 1, 0.3F, 0, 0, 0.95F};
  const Bounded exact(scene);
  const Bounded covered(with_error(scene, 1e-3));
  EXPECT_LT(covered.radius(), 1.005 * exact.radius());
  EXPECT_LT(covered.cone_degrees(), exact.cone_degrees() + 0.5);
}

}  // namespace
}  // namespace cooker
