// The rig that most tests of blending start from.
#pragma once

#include <string>

#include <gtest/gtest.h>

#include "support/bounded.hpp"
#include "support/rig.hpp"

namespace cooker {

inline constexpr glm::dvec3 kAboutX(1, 0, 0), kAboutY(0, 1, 0), kAboutZ(0, 0, 1);
inline constexpr uint32_t kShoulder = Rig::node_of(0), kElbow = Rig::node_of(1);

/// Two joints along +X, a unit apart, and a sliver of a triangle whose tip is at x = 2.
inline Rig arm() {
  Rig rig;
  const uint32_t elbow = rig.joint(rig.joint(kNone), {.translation = {1, 0, 0}});
  const uint32_t a = rig.vertex({1, 0, 0}, {{elbow, 1}});
  const uint32_t b = rig.vertex({2, 0, 0}, {{elbow, 1}});
  rig.triangle(a, b, rig.vertex({1, 0.01F, 0}, {{elbow, 1}}));
  return rig;
}

/// What `verify` finds when it plays the clips as they were cooked.
inline Verification replay(const Bounded& bounded, uint32_t samples = 4) {
  return verify(bounded.scene, bounded.asset, {.samples = samples, .cooked_with = bounded.cooked.options});
}

inline testing::AssertionResult holds(const Verification& found) {
  return found.escapes == 0 ? testing::AssertionSuccess() : testing::AssertionFailure() << to_text(found);
}

/// Whether a side of a box is at `truth` or up to `excess` beyond it. Give a lower side with its sign changed.
inline testing::AssertionResult just_reaches(double side, double truth, double excess = 0.04) {
  if (side >= truth - 1e-6 && side <= truth + excess) return testing::AssertionSuccess();
  return testing::AssertionFailure() << side << " is not from " << truth << " to " << truth + excess;
}

}  // namespace cooker
