#include "strict_float.hpp"

#include <boundsmith/frustum.hpp>

#include "arithmetic.hpp"
#include "oriented.hpp"

namespace boundsmith {

using namespace detail;

namespace {

// The signed distances, in units of the normal's length, between which a shape lies. Both are rounded outward.
struct Extent {
  double nearest, farthest;
};

Extent around(const Plane& plane, const Vec3& middle, double half_width) {
  const double distance = wide_dot(plane.normal, middle) + plane.offset;
  // The slack also covers the rounding of the plane's own four numbers.
  half_width += kRounding * (half_width + wide_dot(abs(plane.normal), abs(middle)) + absolute(plane.offset));
  return {distance - half_width, distance + half_width};
}

// Its ends are the distances of the n-vertex and the p-vertex.
Extent extent(const Plane& plane, const Box& box) {
  return around(plane, center(box), wide_dot(abs(plane.normal), half_size(box)));
}

Extent extent(const Plane& plane, const Sphere& sphere) {
  return around(plane, sphere.center, double{sphere.radius} * length(plane.normal));
}

Extent extent(const Plane& plane, const Parallelepiped& shape) {
  return around(plane, shape.center, half_width_along(shape, plane.normal));
}

template <typename Shape>
bool outside_one(Planes planes, const Shape& shape) {
  return std::any_of(planes.begin(), planes.end(), [&](const Plane& p) { return extent(p, shape).farthest < 0; });
}

template <typename Shape>
bool inside_all(Planes planes, const Shape& shape) {
  return std::all_of(planes.begin(), planes.end(), [&](const Plane& p) { return extent(p, shape).nearest >= 0; });
}

constexpr Plane kEverything = {{0, 0, 0}, 1};

Plane normalized(const Vec3& normal, float offset) {
  const float size = length(normal);
  const Plane plane = {{normal.x / size, normal.y / size, normal.z / size}, offset / size};
  return is_finite(size + magnitude(plane.normal) + plane.offset) ? plane : kEverything;
}

// The plane with this normal that lies `distance` behind the point, moved outward by its own rounding.
Plane plane_behind(const Vec3& normal, const Vec3& point, float distance) {
  const float slack = kRounding * (dot(abs(normal), abs(point)) + absolute(distance));
  return normalized(normal, distance - dot(normal, point) + slack);
}

// With ordinary depth the far plane is the small difference of two large rows, and a GPU rounds each of them. `rows`
// is the sum of their magnitudes, column by column, and `size` the length of the normal that they leave.
Plane widened_far_plane(const Frustum& f, const Vec4& rows, float size) {
  const auto corner = [](const Plane& a, const Plane& b, const Plane& c) {
    const Vec3 ab = cross(a.normal, b.normal), bc = cross(b.normal, c.normal), ca = cross(c.normal, a.normal);
    return scale(add(add(scale(bc, a.offset), scale(ca, b.offset)), scale(ab, c.offset)), -1 / dot(ab, c.normal));
  };
  float error = 0;
  for (int i = 0; i < 4; ++i) error += dot(xyz(rows), abs(corner(f[i / 2], f[2 + i % 2], f[4]))) + rows.w;
  // Each row errs by under 2^-22 of its terms, so the sum over the corners leaves room for them to move out too.
  const float shift = kRounding / 4 * error / size, depth = dot(f[4].normal, corner(f[0], f[2], f[5])) + f[4].offset;
  return shift < depth / 4 ? Plane{f[4].normal, f[4].offset + shift} : kEverything;
}

}  // namespace

// Gribb and Hartmann, 2001: a clip-space inequality such as w + x >= 0 is a sum of two of the matrix's rows.
Frustum make_frustum(const Mat4& clip_from_world, DepthRange depth) {
  const auto row = [&](float Vec4::*part) {
    const auto& [a, b, c, d] = clip_from_world.columns;
    return Vec4{a.*part, b.*part, c.*part, d.*part};
  };
  const Vec4 x = row(&Vec4::x), y = row(&Vec4::y), z = row(&Vec4::z), w = row(&Vec4::w);
  // The plane where ws * w + sign * r >= 0, for a row r.
  const auto normal = [&](float ws, const Vec4& r, float sign) { return add(scale(xyz(w), ws), scale(xyz(r), sign)); };
  const auto plane = [&](float ws, const Vec4& r, float sign) {
    return normalized(normal(ws, r, sign), ws * w.w + sign * r.w);
  };
  // Depth runs between -low * w and w.
  const float low = depth == DepthRange::kZeroToOne || depth == DepthRange::kOneToZero ? 0.0F : 1.0F;
  const bool reversed = depth == DepthRange::kOneToZero || depth == DepthRange::kOneToMinusOne;
  const float far_w = reversed ? low : 1, far_z = reversed ? 1.0F : -1.0F;
  Frustum frustum = {plane(1, x, 1),  plane(1, x, -1),        plane(1, y, 1),
                     plane(1, y, -1), plane(far_w, z, far_z), plane(reversed ? 1 : low, z, -far_z)};
  const Vec3 rows = add(scale(abs(xyz(w)), far_w), abs(xyz(z)));
  frustum[4] = widened_far_plane(frustum, {rows.x, rows.y, rows.z, far_w * absolute(w.w) + absolute(z.w)},
                                 length(normal(far_w, z, far_z)));
  return frustum;
}

std::array<Frustum, 6> make_cube_frusta(const Vec3& position, float near_distance, float far_distance) {
  constexpr Vec3 kAxes[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  std::array<Frustum, 6> frusta;
  for (size_t face = 0; face < 6; ++face) {
    const Vec3 forward = scale(kAxes[face / 2], face % 2 == 0 ? 1.0F : -1.0F);
    const Vec3 &u = kAxes[(face / 2 + 1) % 3], &v = kAxes[(face / 2 + 2) % 3];
    frusta[face] = {plane_behind(add(forward, u), position, 0),
                    plane_behind(sub(forward, u), position, 0),
                    plane_behind(add(forward, v), position, 0),
                    plane_behind(sub(forward, v), position, 0),
                    plane_behind(scale(forward, -1), position, far_distance),
                    plane_behind(forward, position, -near_distance)};
  }
  return frusta;
}

LightVolume fit_directional_light(const Vec3& direction, std::span<const Box> boxes) {
  const float size = length(direction);
  const Vec3 back = size > 0 ? scale(direction, -1 / size) : Vec3{0, 0, 1};
  const Vec3 side = cross(absolute(back.y) < 0.9F ? Vec3{0, 1, 0} : Vec3{1, 0, 0}, back);
  const Vec3 right = scale(side, 1 / length(side)), up = cross(back, right);
  LightVolume volume;
  volume.light_from_world = to_mat4({{right.x, up.x, back.x}, {right.y, up.y, back.y}, {right.z, up.z, back.z}, {}});
  bool empty = true;
  for (const Box& box : boxes) {
    const Box seen = transform(volume.light_from_world, box);
    if (!is_finite(seen)) continue;
    volume.box = empty ? seen : merge(volume.box, seen);
    empty = false;
  }
  return volume;
}

Frustum make_frustum(const LightVolume& volume) {
  const Affine m = to_affine(volume.light_from_world);
  const Vec3 x = {m.x.x, m.y.x, m.z.x}, y = {m.x.y, m.y.y, m.z.y}, z = {m.x.z, m.y.z, m.z.z};
  const Vec3 low = sub(m.origin, volume.box.min), high = sub(volume.box.max, m.origin);
  return {Plane{x, low.x}, {scale(x, -1), high.x}, {y, low.y}, {scale(y, -1), high.y},
          {z, low.z},      {scale(z, -1), high.z}};
}

bool is_outside(Planes planes, const Box& box) { return outside_one(planes, box); }
bool is_outside(Planes planes, const Sphere& sphere) { return outside_one(planes, sphere); }
bool is_outside(Planes planes, const OrientedBox& box) { return outside_one(planes, to_parallelepiped(box)); }

bool is_inside(Planes planes, const Box& box) { return inside_all(planes, box); }
bool is_inside(Planes planes, const Sphere& sphere) { return inside_all(planes, sphere); }
bool is_inside(Planes planes, const OrientedBox& box) { return inside_all(planes, to_parallelepiped(box)); }

}  // namespace boundsmith
