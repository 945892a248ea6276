// Estimates how many of a meshlet's triangles get culled, by frustum and cone together, under blends.
#pragma once

#include "meshlets/traits.hpp"

namespace cooker {

/// The middle of some triangles and the way that they face, and how far they spread around both.
struct Outline {
  Place center{};
  glm::vec3 axis{0, 0, 1};
  FrameTurn turn{};
  float radius = 0;
  float bend = 0;       ///< The most that a triangle's frame usually turns against `turn`. Radians, like the cones.
  float cone = 0;       ///< In any pose, with how the triangles wobble and turn.
  float clip_cone = 0;  ///< During one clip, which sees less of that.
};

/// In triangles, plus a constant. `scale` is 1 for a whole character, and less for a part of one.
float worth_of(const Outline& outline, size_t triangles, float scale);

}  // namespace cooker
