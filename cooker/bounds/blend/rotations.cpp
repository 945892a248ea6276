// Which rotations blends can reach. A slerp or an nlerp of a and b is a positive combination of a and of whichever of
// b and -b is nearer to it. That the values share a hemisphere is not enough to keep this in their hull: if a.b < 0 the
// blend goes round the other way. But suppose that the signs can be chosen so that a.b > 0 for every pair. Then any two
// positive combinations of the values have a positive product too, so no blend ever flips a sign, and by induction
// every tree of blends stays in the cone of positive combinations. So do the clips' own LINEAR curves, and so does a
// normalised sum of many inputs, if each is brought to the side of another input or of the sum so far. Where some pair
// fails, two values are about half a turn apart or more. That leaves a spin about one axis, or else every rotation.
//
// Why the surface is enough. Seen from a rotation c among them, write q = c (1, g): the cone becomes a convex set of
// vectors g, and gets a polytope. For a direction u, take the rotation q in the polytope, and the point p, for which
// f(q) = u.R(q) p is largest. Turning q about u leaves f as it is, and leads out of the polytope, so q can be taken on
// its surface: at a corner, within an edge or within a face.
//
// What a triangle's corners say of it. Along any arc from q, f is A + B cos(angle - phase), with |B| <= |u| |p|. If the
// arc runs within that edge or face then q is a peak of it, and the phase is zero. So let q lie along s = sum l_i q_i,
// for the corners q_i of a triangle in the face, with sum l_i = 1. For each corner in use,
//
//     f(q)  <=  f(q_i) + |u| |p| (1 - cos angle_i)  =  f(q_i) + 2 |u| |p| (1 - (q_i.q)^2).
//
// Weigh these by l_i. The mean of (q_i.q)^2 is at least the square of their mean, which is |s|^2, and so
//
//     f(q)  <=  sum l_i f(q_i) + 2 |u| |p| (1 - |s|^2)  =  sum l_i f(q_i) + |u| |p| sum_(i<k) 2 l_i l_k sag(q_i, q_k).
//
// The sag shrinks fourfold when a side is halved, so RotationSearch needs few steps.
#include "bounds/blend/rotations.hpp"

#include <numbers>

#include "bounds/blend/polytope.hpp"

namespace cooker {
namespace {

// Corners whose quaternions are nearer than this become one. That moves a value by up to twice as much, a sag by four
// times, and a point within a triangle by less than four times, all of which kMergeSlack covers, with all rounding.
constexpr double kMergeDistance = 4e-6;
constexpr double kMergeSlack = 32 * kMergeDistance;
// Two rotations count as half a turn apart when their product is below this. An engine's floats may put it either side.
constexpr double kLeastProduct = 1e-4;

// Two rotations' matrices differ by at most twice the distance between their quaternions.
double matrix_distance(const glm::dquat& a, const glm::dquat& b) { return 2 * glm::length(a - b); }

glm::dquat lift(const glm::dquat& center, const glm::dvec3& g) { return center * glm::normalize(glm::dquat(1, g)); }

uint32_t add_corner(const glm::dquat& corner, RotationSet& set) {
  for (uint32_t i = 0; i < set.corners.size(); ++i) {
    const glm::dquat offset = set.corners[i] - corner;
    if (glm::dot(offset, offset) < kMergeDistance * kMergeDistance) return i;
  }
  set.corners.push_back(corner);
  set.matrices.push_back(glm::mat3_cast(corner));
  return static_cast<uint32_t>(set.corners.size() - 1);
}

// Each face becomes a fan. Some have shrunk to an arc or to a point.
RotationSet from_faces(const glm::dquat& center, const Polytope& faces, double slack) {
  RotationSet set{.slack = slack + kMergeSlack};
  std::vector<std::array<uint32_t, 3>> triangles;
  std::vector<uint32_t> face;
  for (const std::vector<glm::dvec3>& points : faces) {
    face.clear();
    for (const glm::dvec3& g : points) {
      const uint32_t corner = add_corner(lift(center, g), set);
      if (std::find(face.begin(), face.end(), corner) == face.end()) face.push_back(corner);
    }
    if (face.size() == 2)
      triangles.push_back({std::min(face[0], face[1]), std::max(face[0], face[1]), std::max(face[0], face[1])});
    for (size_t i = 2; i < face.size(); ++i) triangles.push_back({face[0], face[i - 1], face[i]});
  }
  std::sort(triangles.begin(), triangles.end());
  triangles.erase(std::unique(triangles.begin(), triangles.end()), triangles.end());
  const std::vector<glm::dquat>& q = set.corners;
  for (const auto& [a, b, c] : triangles)
    set.triangles.push_back({{a, b, c}, {sag(q[a], q[b]), sag(q[b], q[c]), sag(q[c], q[a])}});

  // A cap of less than a hemisphere is convex, so the one around the corners holds the set.
  set.middle = glm::mat3_cast(center);
  for (const glm::dquat& corner : q) set.spread = std::max(set.spread, matrix_distance(center, corner) + set.slack);
  return set;
}

// No two rotations in the set have a smaller product, if it is positive.
double least_product(const RotationSet& set) {
  double least = 1;
  for (size_t i = 0; i < set.corners.size(); ++i) {
    for (size_t k = 0; k < i; ++k) least = std::min(least, glm::dot(set.corners[i], set.corners[k]));
  }
  return least;
}

// A spin about one axis has its quaternions in one plane, and so have all of their blends. Keys are never quite in it,
// and blending magnifies that: if a and b are off it by x and y, and a.b >= 0, then |k a + l b|^2 >= k^2 + l^2, and by
// Cauchy and Schwarz the blend is off it by up to sqrt(x^2 + y^2). So a tree of blends of n keys is off it by at most
// sqrt(n) times what a key is. With no limit on n it could be anywhere.
RotationSet spin_or_every_rotation(std::span<const glm::dquat> values, double error) {
  constexpr double kMostKeys = 4096;
  constexpr double kLeastTilt = 1e-3;  // Room for an engine's own rounding, which is magnified too.
  const glm::dquat& first = values[0];
  const glm::dquat& across = *std::min_element(values.begin(), values.end(), [&](const auto& a, const auto& b) {
    return std::abs(glm::dot(first, a)) < std::abs(glm::dot(first, b));
  });
  if (std::abs(glm::dot(first, across)) > 0.99) return {};
  const glm::dquat second = glm::normalize(across - first * glm::dot(first, across));
  double off_plane = 0;
  for (const glm::dquat& q : values)
    off_plane = std::max(off_plane, glm::length(q - first * glm::dot(first, q) - second * glm::dot(second, q)));
  const double tilt = std::max(std::sqrt(kMostKeys) * (off_plane + error / 2), kLeastTilt);
  if (tilt > 0.1) return {};

  // A quaternion that is off the plane by sin a has a matrix within 2 sin a of one in it. The circle is an edge without
  // ends. The last corner is the first again, with the other sign.
  constexpr uint32_t kArcs = 8;
  RotationSet set{.slack = 2 * tilt + kMergeSlack, .spread = 2};
  for (uint32_t i = 0; i <= kArcs; ++i) {
    const double angle = std::numbers::pi * i / kArcs;
    add_corner(first * std::cos(angle) + second * std::sin(angle), set);
  }
  const double side = sag(set.corners[0], set.corners[1]);
  for (uint32_t i = 0; i < kArcs; ++i) set.triangles.push_back({{i, i + 1, i + 1}, {side, 0, side}});
  return set;
}

// The middle of the values' box, as seen from the first.
glm::dquat middle_rotation(std::span<const glm::dquat> values) {
  const glm::dquat from_first = glm::conjugate(values[0]);
  glm::dvec4 low(HUGE_VAL), high(-HUGE_VAL);
  for (const glm::dquat& value : values) {
    const glm::dquat q = from_first * value;
    low = glm::min(low, glm::dvec4(q.x, q.y, q.z, q.w));
    high = glm::max(high, glm::dvec4(q.x, q.y, q.z, q.w));
  }
  const glm::dvec4 sum = low + high;
  return glm::normalize(values[0] * glm::dquat(sum.w, sum.x, sum.y, sum.z));
}

// A shape around the points, and how far from it they may be. No quaternion is farther from another than its g is.
struct Enclosure {
  Polytope faces;
  double distance = 0;
};

// A still joint gets a point and a hinge an arc, which are far quicker to search than a thin polytope.
Enclosure enclose(std::span<const glm::dvec3> points) {
  constexpr double kStill = 1e-5, kThinHinge = 2e-4;
  double square = 0;
  for (const glm::dvec3& g : points) square = std::max(square, glm::dot(g, g));
  if (square <= kStill * kStill) return {{{glm::dvec3(0)}}, std::sqrt(square)};

  const glm::dmat3 axes = fitted_axes(points);
  double low = 0, high = 0, off_line = 0;
  for (const glm::dvec3& g : points) {
    const glm::dvec3 along_axes = (g - points[0]) * axes;
    low = std::min(low, along_axes.x);
    high = std::max(high, along_axes.x);
    off_line = std::max(off_line, along_axes.y * along_axes.y + along_axes.z * along_axes.z);
    if (off_line > kThinHinge * kThinHinge) return {polytope_around(points, axes)};
  }
  return {{{points[0] + low * axes[0], points[0] + high * axes[0]}}, std::sqrt(off_line)};
}

}  // namespace

RotationSet blended_rotations(std::span<const glm::dquat> values, double error) {
  const glm::dquat center = middle_rotation(values);
  std::vector<glm::dvec3> points;
  points.reserve(values.size());
  double least_w = 1;
  for (const glm::dquat& value : values) {
    const glm::dquat q = glm::conjugate(center) * value;
    if (!(q.w > 0.1)) return spin_or_every_rotation(values, error);
    least_w = std::min(least_w, q.w);
    points.push_back(glm::dvec3(q.x, q.y, q.z) * (1 / q.w));
  }
  const Enclosure enclosure = enclose(points);
  // An error moves each quaternion by at most error / 2, and a mean of them by no more. That mean is at least least_w
  // long, so it turns by an angle whose sine is at most error / 2 / least_w. The matrix moves by twice that sine.
  RotationSet set = from_faces(center, enclosure.faces, 2 * enclosure.distance + error / least_w);
  // Moving two quaternions lowers their product by at most the sum of the two distances.
  const bool keeps_signs = least_product(set) - 2 * enclosure.distance - error > kLeastProduct;
  return keeps_signs ? set : spin_or_every_rotation(values, error);
}

// A turn by `angle` has |g| = tan(angle / 2). No blending follows, so the polytope may be wider than half a turn.
RotationSet turns_up_to(double angle) {
  if (angle > glm::radians(135.0)) return {};
  return from_faces({1, 0, 0, 0}, polytope_around_ball(std::tan(angle / 2)), 0);
}

}  // namespace cooker
