#pragma once

#include <span>

#include "meshlets/scene_motion.hpp"

namespace cooker {

/// Chooses the joint in whose space a set of vertices is bounded.
class PrincipalJoints {
 public:
  /// `skin` is kNone for a palette of one.
  PrincipalJoints(const SceneMotion& motion, const Primitive& primitive, uint32_t skin);

  /// The joint with the most weight, unless its scale can reach zero without taking the others along. Then it is the
  /// heaviest whose scale cannot, or else the nearest such joint above.
  uint32_t choose(std::span<const uint32_t> vertices) const;

 private:
  const SceneMotion& motion_;
  const Primitive& primitive_;
  const Skin* skin_;
  uint32_t last_used_ = 0;  // The runtime asks for no longer a palette than the joints in use need.
};

}  // namespace cooker
