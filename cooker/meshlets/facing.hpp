// Which way triangles face in the sampled poses, as a joint sees them.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include "meshlets/meshlets.hpp"

namespace cooker {

/// Where a triangle's normal stays during a typical clip: within `wobble` radians of `direction`.
struct Facing {
  glm::vec3 direction{0};  ///< Zero for a triangle without area, which fits any cone.
  float wobble = 0;
};

class Facings {
 public:
  /// Samples fewer poses for a larger primitive.
  Facings(const SceneMotion& motion, const Primitive& primitive, uint32_t node);

  /// The axis, in the space of `joint`, around which the clips' cones cull most.
  glm::vec3 axis_of(const Meshlet& meshlet, uint32_t joint) const;

 private:
  const Primitive& primitive_;
  bool skinned_;
  std::vector<std::vector<glm::dmat4>> palettes_;
  std::vector<const std::vector<double>*> morph_weights_;
};

/// A nearly smallest cone around the facings and their wobble.
Facing enclosing_cone(std::span<const Facing> facings);

/// Within 0.0001 of the arc cosine, and the same on every platform (Abramowitz and Stegun, 4.4.45).
inline float angle_of(float cosine) {
  constexpr float kQuarterTurn = std::numbers::pi_v<float> / 2;
  const float x = std::abs(cosine);
  const float angle = std::sqrt(std::abs(1 - x)) * (1.5707288F + x * (-0.2121144F + x * (0.0742610F - x * 0.0187293F)));
  return kQuarterTurn - std::copysign(kQuarterTurn - angle, cosine);
}

/// The angle between a unit axis and a unit normal. A zero normal fits any cone, so its angle is zero.
inline float angle_from(const glm::vec3& axis, const glm::vec3& normal) {
  return angle_of(glm::dot(normal, axis) + 1 - glm::dot(normal, normal));
}

/// The share of directions from which a cone of this half angle is culled.
inline float cone_yield(float radians) {
  const float x = std::max(std::numbers::pi_v<float> / 2 - radians, 0.0F), square = x * x;
  return square / 4 * (1 - square / 12 * (1 - square / 30));  // (1 - cos x) / 2, by its series.
}

}  // namespace cooker
