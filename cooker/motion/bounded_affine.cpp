#include "motion/bounded_affine.hpp"

#include <cassert>
#include <cmath>

#include "geometry/rounding.hpp"

namespace cooker {
namespace {

double length_of(const glm::dvec3& v) { return glm::length(v); }

// For a scale, this is the operator norm of its matrix.
double largest_entry(const glm::dvec3& v) { return std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)}); }

glm::dmat4x3 with_origin(const glm::dmat3& linear, const glm::dvec3& origin) {
  return {linear[0], linear[1], linear[2], origin};
}

glm::dmat4x3 product(const glm::dmat4x3& a, const glm::dmat4x3& b) {
  return with_origin(glm::dmat3(a) * glm::dmat3(b), apply(a, b[3]));
}

glm::dmat4x3 node_matrix(const glm::dvec3& translation, const glm::dquat& rotation, const glm::dvec3& scale) {
  const glm::dmat3 r = glm::mat3_cast(rotation);
  return {r[0] * scale.x, r[1] * scale.y, r[2] * scale.z, translation};
}

glm::dmat4x3 inverse_node_matrix(const glm::dvec3& translation, const glm::dquat& rotation, const glm::dvec3& scale) {
  const glm::dmat3 r = glm::mat3_cast(glm::conjugate(rotation));
  const glm::dmat3 linear(r[0] / scale, r[1] / scale, r[2] / scale);
  return with_origin(linear, -(linear * translation));
}

// How far the true rotation's matrix may be from the smooth one's. A turn by x radians changes it by 2 sin(x / 2),
// which is at most x and at most 2.
Allowance rotation_slack(const NodeCurves& curves) {
  assert(curves.angle_margin >= 0 && curves.errors.rotation >= 0);
  const double in_all = curves.rotation.slack + curves.angle_margin + curves.errors.rotation;
  return {.as_authored = curves.rotation.slack, .with_margins = std::min(in_all, 2.0)};
}

// On each axis (1/s)' = -s' / s^2 and (1/s)'' = 2 s'^2 / s^3 - s'' / s^2. The size holds within the error too.
Rates inverse_scale_rates(const Bezier<glm::dvec3>& scale, double error) {
  const glm::dvec3 gaps_to_zero = glm::max(glm::max(scale.low(), -scale.high()) - error, 0.0);
  Rates result = {0, 0, 0};
  for (int axis = 0; axis < 3; ++axis) {
    if (gaps_to_zero[axis] == 0) return {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    const Rates s = scale.rates([axis](const glm::dvec3& v) { return std::abs(v[axis]); });
    const double inverse = 1 / gaps_to_zero[axis];  // At least 1 / |s|.
    result.size = std::max(result.size, inverse);
    result.speed = std::max(result.speed, s.speed * inverse * inverse);
    result.bend = std::max(result.bend, (2 * s.speed * s.speed * inverse + s.bend) * inverse * inverse);
  }
  return result;
}

// Whether some axis changes sign during the piece, or has an end within the error of zero. Halving cannot mend that.
bool certainly_collapses(const Bezier<glm::dvec3>& scale, double error) {
  for (int axis = 0; axis < 3; ++axis) {
    const double start = scale.start()[axis];
    const double end = scale.end()[axis];
    if (start * end <= 0 || std::min(std::abs(start), std::abs(end)) <= error) return true;
  }
  return false;
}

double largest_row_sum(const glm::dmat3& m) { return largest_entry(glm::abs(m[0]) + glm::abs(m[1]) + glm::abs(m[2])); }

}  // namespace

// The singular values of L are the roots of the eigenvalues of L^T L, and of L L^T. By Gershgorin's theorem no
// eigenvalue exceeds the largest sum of a row's absolute values.
double largest_stretch(const glm::dmat3& linear) {
  const glm::dmat3 transposed = glm::transpose(linear);
  return std::sqrt(std::min(largest_row_sum(transposed * linear), largest_row_sum(linear * transposed)));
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

// The map is p -> T + R S p. The origin moves as T does, and the rest is a product. With ~ for the true values,
// R~ S~ - R S = (R~ - R) S + R~ (S~ - S), and |R~| = 1.
BoundedAffine parent_from_node(const NodeCurves& curves) {
  const TransformErrors& errors = curves.errors;
  assert(errors.translation >= 0 && errors.scale >= 0);
  const Rates translation = curves.translation.rates(length_of);
  Rates scale = curves.scale.rates(largest_entry);
  Allowance linear_slack = rotation_slack(curves) * scale.size;
  linear_slack.with_margins += errors.scale;
  scale.size += errors.scale;
  return {.start = node_matrix(curves.translation.start(), curves.rotation.start, curves.scale.start()),
          .end = node_matrix(curves.translation.end(), curves.rotation.end, curves.scale.end()),
          .linear = curves.rotation.rates * scale,
          .pivot_speed = translation.speed,
          .pivot_bend = translation.bend,
          .linear_slack = linear_slack,
          .pivot_slack = {.with_margins = errors.translation}};
}

// The map is p -> L (p - T), with L = S^-1 R^T. Its pivot is T(0), where the node starts, and goes to L (T(0) - T).
// With ~ for the true values, the slack at the pivot is (L~ - L) (T(0) - T) + L~ (T - T~).
BoundedAffine node_from_parent(const NodeCurves& curves) {
  const TransformErrors& errors = curves.errors;
  assert(errors.translation >= 0 && errors.scale >= 0);
  const Rates inverse_scale = inverse_scale_rates(curves.scale, errors.scale);
  const Rates linear = inverse_scale * curves.rotation.rates;
  const Rates translation = curves.translation.rates(length_of);
  // Of T(0) - T. A piece lasts one unit of time, so the node gets no farther than its speed.
  const Rates travel = {.size = translation.speed, .speed = translation.speed, .bend = translation.bend};
  const Rates pivot = linear * travel;

  Allowance linear_slack = rotation_slack(curves) * inverse_scale.size;
  // |1/s~ - 1/s| = |s - s~| / |s s~|.
  linear_slack.with_margins += errors.scale * inverse_scale.size * inverse_scale.size;
  Allowance pivot_slack = linear_slack * travel.size;
  pivot_slack.with_margins += linear.size * errors.translation;

  // Dividing by zero makes the start not finite, which tells a search to give up at once.
  const glm::dvec3 start_scale = certainly_collapses(curves.scale, errors.scale) ? glm::dvec3(0) : curves.scale.start();
  return {.start = inverse_node_matrix(curves.translation.start(), curves.rotation.start, start_scale),
          .end = inverse_node_matrix(curves.translation.end(), curves.rotation.end, curves.scale.end()),
          .linear = linear,
          .pivot = curves.translation.start(),
          .pivot_speed = pivot.speed,
          .pivot_bend = pivot.bend,
          .linear_slack = linear_slack,
          .pivot_slack = pivot_slack};
}

// Call the outer map A, its linear part L and the inner map B. The result keeps B's pivot, which B takes to a moving
// point y in the space between them. There A y = A (A's pivot) + L (y - A's pivot). A's own rates bound the first term,
// and Leibniz's rule the second, whose last factor is the lever.
//
// With ~ for the true maps, A~ B~ p - A B p = L~ (B~ p - B p) + (A~ - A) B p. So B's slack is stretched by L~, and A's
// applies at B p, which is within lever + |B's linear part| |p - pivot| of A's pivot.
BoundedAffine compose(const BoundedAffine& outer, const BoundedAffine& inner) {
  // Distance is convex, so on y's chord it peaks at an end.
  const double lever_at_start = glm::distance(apply(inner.start, inner.pivot), outer.pivot);
  const double lever_at_end = glm::distance(apply(inner.end, inner.pivot), outer.pivot);
  const double lever = std::max(lever_at_start, lever_at_end) + chord_distance(inner.pivot_bend);
  const Rates turned_lever = outer.linear * Rates{lever, inner.pivot_speed, inner.pivot_bend};
  const Rates linear = outer.linear * inner.linear;

  // The size of what is added up to place the pivot, which the products' rounding is a share of.
  const double outer_origins = largest_entry(outer.start[3]) + largest_entry(outer.end[3]);
  const double inner_origins = largest_entry(inner.start[3]) + largest_entry(inner.end[3]);
  const double terms = outer_origins + linear.size * largest_entry(inner.pivot) + outer.linear.size * inner_origins;

  return {.start = product(outer.start, inner.start),
          .end = product(outer.end, inner.end),
          .linear = linear,
          .pivot = inner.pivot,
          .pivot_speed = outer.pivot_speed + turned_lever.speed,
          .pivot_bend = outer.pivot_bend + turned_lever.bend,
          .linear_slack =
              outer.linear.size * inner.linear_slack + outer.linear_slack * inner.linear.size + kRounding * linear.size,
          .pivot_slack = outer.linear.size * inner.pivot_slack + outer.pivot_slack + outer.linear_slack * lever +
                         kRounding * terms};
}

}  // namespace cooker
