// Which way triangles face in the sampled poses, as a joint sees them.
#pragma once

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

  /// One for each of the meshlet's triangles, in the space of `joint`.
  std::vector<Facing> of(const Meshlet& meshlet, uint32_t joint) const;

 private:
  const Primitive& primitive_;
  bool skinned_;
  std::vector<std::vector<glm::dmat4>> palettes_;
  std::vector<const std::vector<double>*> morph_weights_;
};

/// A nearly smallest cone around the facings and their wobble.
Facing enclosing_cone(std::span<const Facing> facings);

/// The share of directions from which a cone of this half angle is culled.
float cone_yield(float radians);

/// Within 0.0001 of the arc cosine, and the same on every platform.
float angle_of(float cosine);

}  // namespace cooker
