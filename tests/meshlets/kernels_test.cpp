// Clustering's kernels, against plain loops.
#include "meshlets/kernels.hpp"

#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "meshlets/facing.hpp"
#include "support/random_rig.hpp"
#include "support/simd_targets.hpp"

namespace cooker {
namespace {

std::vector<float> random_column(Random& random, size_t length, double low, double high) {
  std::vector<float> column(length);
  for (float& value : column) value = static_cast<float>(random.between(low, high));
  return column;
}

TEST(ClusteringKernels, TakingAKeyChangesItsFansAndFindsTheNext) {
  boundsmith::on_every_simd_target([] {
    Random random(0);
    constexpr size_t kLength = 3 * kColumnStep;
    std::vector<int32_t> keys(kLength);
    for (size_t i = 0; i < kLength; ++i) keys[i] = 1000 * static_cast<int32_t>(i * 7 % kLength) - 9000;
    std::vector<int8_t> fans(3 * kLength);
    for (int8_t& mark : fans) mark = static_cast<int8_t>(random.one_in(3) ? -1 : 0);
    const std::array<FanChange, 3> changes = {{{fans.data(), -5000}, {&fans[kLength], 30}, {&fans[2 * kLength], -1}}};
    std::vector<int32_t> expected = keys;
    expected[0] = kTakenKey;
    for (const FanChange& change : changes) {
      for (size_t i = 0; i < kLength; ++i) expected[i] += change.fan[i] == 0 ? 0 : change.change;
    }
    EXPECT_EQ(take_key(keys[0], changes, keys), *std::min_element(expected.begin(), expected.end()));
    EXPECT_EQ(keys, expected);
  });
}

TEST(ClusteringKernels, TheLargestIsFoundAtAnyPositionAndOfAnySign) {
  boundsmith::on_every_simd_target([] {
    Random random(0);
    for (const float largest : {-1.0F, 0.0F, 1.0F}) {
      for (const size_t position : {0, 17, 1023}) {
        std::vector<float> values = random_column(random, 64 * kColumnStep, largest - 1, largest - 0.001);
        values[5] = kMaskedOut;
        values[position] = largest;
        EXPECT_EQ(position_of_largest(values), position);
      }
    }
  });
}

TEST(ClusteringKernels, PlacesAndNormalsAreMeasuredUnderTheirMask) {
  constexpr size_t kLength = 2 * kColumnStep;
  Random random(0);
  const std::vector<float> columns = random_column(random, Place().size() * kLength, -0.5, 0.5);
  const Place center = {0.1F, 0.2F, 0.3F, 0.4F};
  const glm::vec3 axis(0, 0, 1);
  std::vector<float> mask(kLength);
  std::vector<float> expected_squares(kLength);
  std::vector<float> expected_angles(kLength);
  for (size_t i = 0; i < kLength; ++i) {
    mask[i] = i % 2 == 0 ? 0 : kMaskedOut;
    for (size_t k = 0; k < center.size(); ++k)
      expected_squares[i] += (columns[k * kLength + i] - center[k]) * (columns[k * kLength + i] - center[k]);
    expected_squares[i] += mask[i];
    expected_angles[i] = angle_from(axis, {columns[i], columns[kLength + i], columns[2 * kLength + i]}) + mask[i];
  }
  boundsmith::on_every_simd_target([&] {
    std::vector<float> found(kLength);
    const size_t farthest = farthest_place(center, columns.data(), mask.data(), found);
    EXPECT_EQ(found, expected_squares);
    EXPECT_EQ(found[farthest], *std::max_element(found.begin(), found.end()));
    const size_t widest = widest_angle(axis, columns.data(), mask.data(), found);
    EXPECT_EQ(found, expected_angles);
    EXPECT_EQ(found[widest], *std::max_element(found.begin(), found.end()));
  });
}

}  // namespace
}  // namespace cooker
