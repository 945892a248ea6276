#include "motion/bounded_affine.hpp"

#include <cmath>

#include "geometry/rounding.hpp"

namespace cooker {
namespace {

constexpr auto kLength = [](const glm::dvec3& v) { return glm::length(v); };
constexpr auto kLargest = [](const glm::dvec3& v) { return std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)}); };

glm::dmat4x3 with_origin(const glm::dmat3& linear, const glm::dvec3& origin) {
  return {linear[0], linear[1], linear[2], origin};
}

glm::dmat4x3 product(const glm::dmat4x3& a, const glm::dmat4x3& b) {
  return with_origin(glm::dmat3(a) * glm::dmat3(b), apply(a, b[3]));
}

Allowance angle_slack(const NodeCurves& curves) {
  return {curves.rotation.slack, std::min(curves.rotation.slack + curves.angle_margin, 2.0)};
}

// (1/s)' = -s' / s^2 and (1/s)'' = 2 s'^2 / s^3 - s'' / s^2, on each axis.
Rates inverse_scale_rates(const Bezier<glm::dvec3>& scale) {
  const glm::dvec3 gaps = glm::max(glm::max(scale.low(), -scale.high()), 0.0);
  Rates result = {0, 0, 0};
  for (int axis = 0; axis < 3; ++axis) {
    if (gaps[axis] == 0) return {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    const Rates s = scale.rates([axis](const glm::dvec3& v) { return std::abs(v[axis]); });
    const double k = 1 / gaps[axis];
    result = {std::max(result.size, k), std::max(result.speed, s.speed * k * k),
              std::max(result.bend, (2 * s.speed * s.speed * k + s.bend) * k * k)};
  }
  return result;
}

}  // namespace

// Gershgorin's bound on the eigenvalues of L^T L, or of L L^T, which has the same ones.
double largest_stretch(const glm::dmat3& linear) {
  const auto row_sum = [](const glm::dmat3& m) { return kLargest(glm::abs(m[0]) + glm::abs(m[1]) + glm::abs(m[2])); };
  return std::sqrt(std::min(row_sum(glm::transpose(linear) * linear), row_sum(linear * glm::transpose(linear))));
}

glm::dmat4x3 affine_inverse(const glm::dmat4x3& matrix) {
  const glm::dmat3 linear = glm::inverse(glm::dmat3(matrix));
  return with_origin(linear, -(linear * matrix[3]));
}

FixedMap::FixedMap(const glm::dmat4x3& matrix) : matrix_(matrix), stretch_(largest_stretch(glm::dmat3(matrix))) {
  // Any pivot is sound. That of a nearly singular matrix would be far away, and make the bounds loose.
  if (std::abs(glm::determinant(glm::dmat3(matrix))) > 1e-3 * stretch_ * stretch_ * stretch_)
    pivot_from_image_ = affine_inverse(matrix);
}

BoundedAffine FixedMap::motion(const glm::dvec3& image) const {
  return {.start = matrix_, .end = matrix_, .linear = {stretch_}, .pivot = apply(pivot_from_image_, image)};
}

BoundedAffine parent_from_node(const NodeCurves& curves) {
  const auto matrix = [](const glm::dvec3& translation, const glm::dquat& rotation, const glm::dvec3& scale) {
    const glm::dmat3 r = glm::mat3_cast(rotation);
    return glm::dmat4x3(r[0] * scale.x, r[1] * scale.y, r[2] * scale.z, translation);
  };
  const Rates scale = curves.scale.rates(kLargest), translation = curves.translation.rates(kLength);
  return {.start = matrix(curves.translation.start(), curves.rotation.start, curves.scale.start()),
          .end = matrix(curves.translation.end(), curves.rotation.end, curves.scale.end()),
          .linear = curves.rotation.rates * scale,
          .pivot_speed = translation.speed,
          .pivot_bend = translation.bend,
          .linear_slack = angle_slack(curves) * scale.size};
}

BoundedAffine node_from_parent(const NodeCurves& curves) {
  const auto matrix = [](const glm::dvec3& translation, const glm::dquat& rotation, const glm::dvec3& scale) {
    const glm::dmat3 r = glm::mat3_cast(glm::conjugate(rotation));
    const glm::dmat3 linear(r[0] / scale, r[1] / scale, r[2] / scale);
    return with_origin(linear, -(linear * translation));
  };
  const bool crosses_zero = glm::any(glm::lessThanEqual(curves.scale.start() * curves.scale.end(), glm::dvec3(0)));
  const Rates inverse_scale = inverse_scale_rates(curves.scale), translation = curves.translation.rates(kLength);
  const Rates linear = inverse_scale * curves.rotation.rates;
  // The pivot is where the node starts, so its offset from the node never exceeds the node's speed.
  const Rates pivot = linear * Rates{translation.speed, translation.speed, translation.bend};
  const Allowance slack = angle_slack(curves) * inverse_scale.size;
  return {.start = matrix(curves.translation.start(), curves.rotation.start,
                          crosses_zero ? glm::dvec3(0) : curves.scale.start()),
          .end = matrix(curves.translation.end(), curves.rotation.end, curves.scale.end()),
          .linear = linear,
          .pivot = curves.translation.start(),
          .pivot_speed = pivot.speed,
          .pivot_bend = pivot.bend,
          .linear_slack = slack,
          .pivot_slack = slack * translation.speed};
}

// With y = inner(pivot), outer(y) = outer(outer.pivot) + L (y - outer.pivot): Leibniz's rule applies to the last term.
// For slack, A'B' - AB = A'(B' - B) + (A' - A) B.
BoundedAffine compose(const BoundedAffine& outer, const BoundedAffine& inner) {
  const double lever = std::max(glm::distance(apply(inner.start, inner.pivot), outer.pivot),
                                glm::distance(apply(inner.end, inner.pivot), outer.pivot)) +
                       inner.pivot_bend / 8;
  const Rates carried = outer.linear * Rates{lever, inner.pivot_speed, inner.pivot_bend};
  const Rates linear = outer.linear * inner.linear;
  const double terms = kLargest(outer.start[3]) + kLargest(outer.end[3]) + linear.size * kLargest(inner.pivot) +
                       outer.linear.size * (kLargest(inner.start[3]) + kLargest(inner.end[3]));
  return {.start = product(outer.start, inner.start),
          .end = product(outer.end, inner.end),
          .linear = linear,
          .pivot = inner.pivot,
          .pivot_speed = outer.pivot_speed + carried.speed,
          .pivot_bend = outer.pivot_bend + carried.bend,
          .linear_slack =
              outer.linear.size * inner.linear_slack + outer.linear_slack * inner.linear.size + kRounding * linear.size,
          .pivot_slack = outer.linear.size * inner.pivot_slack + outer.pivot_slack + outer.linear_slack * lever +
                         kRounding * terms};
}

}  // namespace cooker
