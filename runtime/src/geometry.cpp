#include "strict_float.hpp"

#include <boundsmith/geometry.hpp>

#include "arithmetic.hpp"
#include "oriented.hpp"

namespace boundsmith {

using namespace detail;

namespace {

// Any axis at all proves two shapes apart if their shadows on it are, so rounding in the axis itself does no harm.
bool separates(const Vec3& axis, const Parallelepiped& a, const Parallelepiped& b) {
  return absolute(wide_dot(sub(b.center, a.center), axis)) > half_width_along(a, axis) + half_width_along(b, axis);
}

bool within(const Vec3& offset, float distance) {
  return !is_finite(magnitude(offset)) || !(length(offset) > distance * (1 + kRounding));
}

}  // namespace

Vec3 center(const Box& box) { return add(scale(box.min, 0.5F), scale(box.max, 0.5F)); }

Box merge(const Box& a, const Box& b) {
  if (!is_finite(a) || !is_finite(b)) return kUnboundedBox;
  return {{smaller(a.min.x, b.min.x), smaller(a.min.y, b.min.y), smaller(a.min.z, b.min.z)},
          {larger(a.max.x, b.max.x), larger(a.max.y, b.max.y), larger(a.max.z, b.max.z)}};
}

Box transform(const Mat4& matrix, const Box& box) {
  const Affine m = to_affine(matrix);
  const Vec3 local_center = center(box), local_half = half_size(box);
  const Vec3 slack = scale(apply(abs(m), add(abs(local_center), local_half)), kRounding);
  const Vec3 middle = apply(m, local_center), half = add(apply_linear(abs(m), local_half), slack);
  const Box result = {sub(middle, half), add(middle, half)};
  return is_finite(result) ? result : kUnboundedBox;
}

Sphere transform(const Mat4& matrix, const Sphere& sphere) {
  const Affine m = to_affine(matrix);
  const float slack = kRounding * magnitude(apply(abs(m), abs(sphere.center)));
  const float radius = largest_stretch(m) * sphere.radius * (1 + kRounding) + slack;
  return {apply(m, sphere.center), smaller(kInfinity, radius)};  // A NaN becomes infinity.
}

bool mirrors(const Mat4& matrix) {
  const Affine m = to_affine(matrix);
  return wide_dot(cross(m.x, m.y), m.z) < 0;
}

bool overlaps(const Box& a, const Box& b) {
  if (is_nan(magnitude(a.min) + magnitude(a.max) + magnitude(b.min) + magnitude(b.max))) return true;
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y && a.min.z <= b.max.z &&
         b.min.z <= a.max.z;
}

bool overlaps(const Box& box, const Sphere& sphere) {
  if (!is_finite(box)) return true;
  const Vec3& c = sphere.center;
  const Vec3 nearest = {smaller(larger(c.x, box.min.x), box.max.x), smaller(larger(c.y, box.min.y), box.max.y),
                        smaller(larger(c.z, box.min.z), box.max.z)};
  return within(sub(nearest, c), sphere.radius);
}

bool overlaps(const Sphere& a, const Sphere& b) { return within(sub(a.center, b.center), a.radius + b.radius); }

bool overlaps(const OrientedBox& a, const OrientedBox& b) {
  const Parallelepiped first = to_parallelepiped(a), second = to_parallelepiped(b);
  // The matrices' columns serve as edge directions even for a flat box.
  const Affine m = to_affine(a.world_from_box), n = to_affine(b.world_from_box);
  const Vec3 edges[6] = {m.x, m.y, m.z, n.x, n.y, n.z};
  for (int i = 0; i < 6; ++i) {
    for (int j = i + 1; j < 6; ++j) {
      if (separates(cross(edges[i], edges[j]), first, second)) return false;
    }
  }
  return true;
}

bool overlaps(const OrientedBox& box, const Sphere& sphere) {
  const Parallelepiped shape = to_parallelepiped(box);
  const Parallelepiped ball = {
      sphere.center, {}, sphere.radius + kRounding * (sphere.radius + magnitude(sphere.center))};
  // Without shear this walks to the nearest point, which leaves the best axis of all.
  Vec3 gap = sub(sphere.center, shape.center);
  for (const Vec3& edge : shape.half_edges) {
    const float square = dot(edge, edge);
    if (square > 0) gap = sub(gap, scale(edge, smaller(larger(dot(gap, edge) / square, -1.0F), 1.0F)));
  }
  const Affine m = to_affine(box.world_from_box);
  for (const Vec3& axis : {gap, cross(m.x, m.y), cross(m.y, m.z), cross(m.z, m.x)}) {
    if (separates(axis, shape, ball)) return false;
  }
  return true;
}

bool contains(const Box& box, const Vec3& point) { return overlaps(box, Box{point, point}); }

bool contains(const Sphere& sphere, const Vec3& point) { return overlaps(sphere, Sphere{point, 0}); }

bool contains(const OrientedBox& box, const Vec3& point) { return overlaps(box, Sphere{point, 0}); }

}  // namespace boundsmith
