#include "bounds/clip/faces.hpp"

#include <gtest/gtest.h>

#include "support/rig.hpp"

namespace cooker {
namespace {

TEST(Twins, ShareTheirPositionWeightsAndMorphs) {
  // The second vertex differs from the first in one thing, or in none. The third is the second again.
  enum class Difference : uint8_t { kNothing, kPosition, kJoint, kWeight, kMorph };
  using enum Difference;
  for (const Difference difference : {kNothing, kPosition, kJoint, kWeight, kMorph}) {
    Rig rig;
    rig.joint(rig.joint(rig.joint(kNone)));
    rig.vertex({1, 2, 3}, {{0, 1}, {1, 1}});
    for (int copy = 0; copy < 2; ++copy) {
      rig.vertex({1, 2, difference == kPosition ? 4 : 3},
                 {{0, 1}, {difference == kJoint ? 2 : 1, difference == kWeight ? 2 : 1}});
    }
    const glm::vec3 offset(1, 0, difference == kMorph ? 1 : 0);
    rig.morph({{1, 0, 0}, offset, offset});
    const std::vector<uint32_t> twins =
        first_twins(make_cluster(rig.primitive(), true, std::vector<uint32_t>{0, 1, 2}));
    const uint32_t second = difference == kNothing ? 0 : 1;
    EXPECT_EQ(twins, (std::vector<uint32_t>{0, second, second}));
    EXPECT_EQ(distinct_vertices(twins).size(), 1 + second);
  }
}

}  // namespace
}  // namespace cooker
