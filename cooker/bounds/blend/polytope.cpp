#include "bounds/blend/polytope.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/matrix.hpp>

#include "geometry/shapes.hpp"

namespace cooker {
namespace {

// Each stands for itself and for its opposite.
constexpr size_t kNormalCount = 13;
const std::array<glm::dvec3, kNormalCount> kNormals = {{{1, 0, 0},
                                                        {0, 1, 0},
                                                        {0, 0, 1},
                                                        {1, 1, 0},
                                                        {1, -1, 0},
                                                        {1, 0, 1},
                                                        {1, 0, -1},
                                                        {0, 1, 1},
                                                        {0, 1, -1},
                                                        {1, 1, 1},
                                                        {1, 1, -1},
                                                        {1, -1, 1},
                                                        {1, -1, -1}}};

// Clipping is done within the cube from -1 to 1, and the thinnest side of that cube stands for at least kThinnest of
// the longest. So rounding moves nothing by as much as kClearance, by which every plane is moved out.
constexpr double kThinnest = 1e-5;
constexpr double kClearance = 1e-6;

// Inside is where dot(normal, point) <= offset.
struct HalfSpace {
  glm::dvec3 normal;
  double offset;
};

glm::dvec3 any_perpendicular(const glm::dvec3& v) {
  return glm::normalize(std::abs(v.x) > std::abs(v.z) ? glm::dvec3(-v.y, v.x, 0) : glm::dvec3(0, -v.z, v.y));
}

// Sutherland and Hodgman's clipping.
void clip_polygon(const std::vector<glm::dvec3>& polygon, const HalfSpace& half, std::vector<glm::dvec3>& inside) {
  inside.clear();
  glm::dvec3 from = polygon.back();
  double from_height = glm::dot(half.normal, from) - half.offset;
  for (const glm::dvec3& to : polygon) {
    const double to_height = glm::dot(half.normal, to) - half.offset;
    if ((from_height > 0) != (to_height > 0))
      inside.push_back(from + (to - from) * (from_height / (from_height - to_height)));
    if (to_height <= 0) inside.push_back(to);
    from = to;
    from_height = to_height;
  }
}

// Each face is a large square on its plane, clipped by all of the other planes.
Polytope intersection(std::span<const HalfSpace> halves) {
  Polytope polytope;
  std::vector<glm::dvec3> face, clipped;
  for (const HalfSpace& half : halves) {
    const glm::dvec3 middle = half.normal * (half.offset / glm::dot(half.normal, half.normal));
    const glm::dvec3 u = 4.0 * any_perpendicular(half.normal);
    const glm::dvec3 v = glm::cross(glm::normalize(half.normal), u);
    face = {middle + u, middle + v, middle - u, middle - v};
    for (const HalfSpace& other : halves) {
      if (&other == &half || face.empty()) continue;
      clip_polygon(face, other, clipped);
      face.swap(clipped);
    }
    if (face.size() >= 3) polytope.push_back(face);
  }
  return polytope;
}

// The offset from `from` to the farthest point, leaving out its part along `ignored`, a unit vector or zero.
glm::dvec3 longest_offset(std::span<const glm::dvec3> points, const glm::dvec3& from, const glm::dvec3& ignored) {
  glm::dvec3 longest(0);
  double square = 0;
  for (const glm::dvec3& point : points) {
    const glm::dvec3 offset = point - from - glm::dot(point - from, ignored) * ignored;
    if (glm::dot(offset, offset) <= square) continue;
    square = glm::dot(offset, offset);
    longest = offset;
  }
  return longest;
}

}  // namespace

Polytope polytope_around(std::span<const glm::dvec3> points, const glm::dmat3& axes) {
  const glm::dvec3 origin = points[0];
  WideBox box;
  for (const glm::dvec3& point : points) {
    const glm::dvec3 along_axes = (point - origin) * axes;
    box = merge(box, {along_axes, along_axes});
  }
  const glm::dvec3 middle = (box.min + box.max) / 2.0;
  const glm::dvec3 half = glm::max((box.max - box.min) / 2.0, kThinnest * glm::distance(box.min, box.max));
  const glm::dvec3 inverse_half = 1.0 / half;

  std::array<double, kNormalCount> low{}, high{};
  low.fill(HUGE_VAL);
  high.fill(-HUGE_VAL);
  for (const glm::dvec3& point : points) {
    const glm::dvec3 in_cube = ((point - origin) * axes - middle) * inverse_half;
    for (size_t n = 0; n < kNormalCount; ++n) {
      const double height = glm::dot(kNormals[n], in_cube);
      low[n] = std::min(low[n], height);
      high[n] = std::max(high[n], height);
    }
  }
  std::vector<HalfSpace> halves;
  for (size_t n = 0; n < kNormalCount; ++n)
    halves.insert(halves.end(), {{kNormals[n], high[n] + kClearance}, {-kNormals[n], kClearance - low[n]}});

  Polytope polytope = intersection(halves);
  for (std::vector<glm::dvec3>& face : polytope) {
    for (glm::dvec3& corner : face) corner = origin + axes * (middle + corner * half);
  }
  return polytope;
}

Polytope polytope_around_ball(double radius) {
  std::vector<HalfSpace> halves;
  for (const glm::dvec3& normal : kNormals) {
    const double offset = glm::length(normal) + kClearance;
    halves.insert(halves.end(), {{normal, offset}, {-normal, offset}});
  }
  Polytope polytope = intersection(halves);
  for (std::vector<glm::dvec3>& face : polytope) {
    for (glm::dvec3& corner : face) corner *= radius;
  }
  return polytope;
}

glm::dmat3 fitted_axes(std::span<const glm::dvec3> points) {
  const glm::dvec3 none(0);
  const glm::dvec3 end = points[0] + longest_offset(points, points[0], none);
  const glm::dvec3 length = longest_offset(points, end, none);
  const glm::dvec3 x = glm::normalize(length);
  const glm::dvec3 width = longest_offset(points, end, x);
  // On a line the width is only rounding, and has no direction.
  const bool is_line = glm::length(width) < kThinnest * glm::length(length);
  const glm::dvec3 z = is_line ? any_perpendicular(x) : glm::normalize(glm::cross(x, width));
  return {x, glm::cross(z, x), z};
}

}  // namespace cooker
