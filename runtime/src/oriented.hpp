// An oriented box as the tests see it: a centre, plus or minus three half edges.
#pragma once

#include "arithmetic.hpp"

namespace boundsmith::detail {

struct Parallelepiped {
  Vec3 center;
  Vec3 half_edges[3];
  float slack = 0;  ///< Covers the rounding in these, and in any product of them with a unit vector.
};

inline Parallelepiped to_parallelepiped(const OrientedBox& oriented) {
  const Affine m = to_affine(oriented.world_from_box);
  const Vec3 middle = center(oriented.box), half = half_size(oriented.box);
  return {apply(m, middle),
          {scale(m.x, half.x), scale(m.y, half.y), scale(m.z, half.z)},
          2 * kRounding * magnitude(apply(abs(m), add(abs(middle), half)))};
}

/// How far the shape extends from its centre along `axis`, in units of the axis's length.
inline double half_width_along(const Parallelepiped& shape, const Vec3& axis) {
  double half_width = double{shape.slack} * length(axis);
  for (const Vec3& edge : shape.half_edges) half_width += absolute(wide_dot(edge, axis));
  return half_width;
}

}  // namespace boundsmith::detail
