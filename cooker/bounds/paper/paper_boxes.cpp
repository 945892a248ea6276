#include "bounds/paper/paper_boxes.hpp"

#include <cassert>
#include <numbers>

namespace cooker {
namespace {

constexpr double kPi = std::numbers::pi;

WideBox with_point(const WideBox& box, const glm::dvec3& point) { return merge(box, {point, point}); }

// On each axis a product of two ranges has its extremes at their ends.
WideBox scale_box(const WideBox& box, const WideBox& scales) {
  WideBox result;
  for (const glm::dvec3& corner : {box.min, box.max})
    result = with_point(with_point(result, corner * scales.min), corner * scales.max);
  return result;
}

// By Rodrigues' formula a turned point is fixed + radial cos x + tangent sin x. Each coordinate has its extremes where
// the derivative is zero: at atan2(tangent, radial), and half a turn from there.
WideBox arc_box(const glm::dvec3& point, const glm::dvec3& axis, const NodeSweep& sweep) {
  if (sweep.angle == 0) return {point, point};
  const glm::dvec3 fixed = axis * glm::dot(axis, point);
  const glm::dvec3 radial = point - fixed;
  const glm::dvec3 tangent = glm::cross(axis, point);
  WideBox box = with_point({point, point}, fixed + radial * sweep.cosine + tangent * sweep.sine);
  for (int k = 0; k < 3; ++k) {
    const double peak = std::atan2(tangent[k], radial[k]);
    for (const double x : {peak, peak + kPi}) {
      if (x > 0 && x < sweep.angle) box = with_point(box, fixed + radial * std::cos(x) + tangent * std::sin(x));
    }
  }
  return box;
}

// At each angle the turned box is the hull of its turned corners, so their arcs hold it. A matrix within the slack of
// the arc moves a point by at most the slack times its length.
WideBox turn_box(const WideBox& box, const glm::dmat3& first, const glm::dvec3& axis, const NodeSweep& sweep) {
  if (!is_finite(box)) return kEverywhere;
  WideBox result;
  for (const glm::dvec3& corner : Corners(box)) result = merge(result, arc_box(first * corner, axis, sweep));
  return sweep.slack == 0 ? result : grow(result, sweep.slack * farthest_corner(box, glm::dvec3(0)));
}

struct Arc {
  glm::dquat first;
  glm::dquat last;
};

// The shorter arc between the ends of a turn. If the turn is an arc itself, this one holds it at both paces.
Arc arc_of(const Turn& turn, const Turn& nlerp) {
  if (!turn.is_arc) return {turn.start, glm::dot(turn.start, turn.end) < 0 ? -turn.end : turn.end};
  // Both paces go one way along the keys' arc, so the longest part of it from either start to either end holds both.
  Arc longest = {turn.start, turn.end};
  for (const glm::dquat& from : {turn.start, nlerp.start}) {
    for (const glm::dquat& to : {turn.end, nlerp.end}) {
      if (glm::length(to - from) > glm::length(longest.last - longest.first)) longest = {from, to};
    }
  }
  return longest;
}

}  // namespace

Corners::Corners(const WideBox& box) : count_(box.min == box.max ? 1 : 8) {
  for (size_t i = 0; i < count_; ++i) {
    points_[i] = {(i & 1) == 0 ? box.min.x : box.max.x, (i & 2) == 0 ? box.min.y : box.max.y,
                  (i & 4) == 0 ? box.min.z : box.max.z};
  }
}

NodeSweep make_sweep(const NodeCurves& curves, const Turn& nlerp) {
  const Turn& turn = curves.rotation;
  assert(turn.is_arc == nlerp.is_arc);
  const Arc arc = arc_of(turn, nlerp);
  const glm::dquat change = arc.last * glm::conjugate(arc.first);
  const glm::dvec3 along_axis(change.x, change.y, change.z);
  const double half_sine = glm::length(along_axis);
  const double angle = arc.first == arc.last ? 0 : 2 * std::atan2(half_sine, change.w);
  // A spline and the arc between its ends each stay near the one chord between the two matrices. The arc's bend is its
  // angle squared.
  const double off_arc = turn.is_arc ? 0 : turn.slack + kChordDistancePerBend * (turn.rates.bend + angle * angle);
  const double slack = std::min(off_arc + curves.angle_margin + curves.errors.rotation, 2.0);
  return {.translations = grow({curves.translation.low(), curves.translation.high()}, curves.errors.translation),
          .scales = grow({curves.scale.low(), curves.scale.high()}, curves.errors.scale),
          .first_rotation = glm::mat3_cast(arc.first),
          .axis = half_sine > 0 ? along_axis / half_sine : glm::dvec3(0, 0, 1),
          .angle = angle,
          .sine = std::sin(angle),
          .cosine = std::cos(angle),
          .slack = slack + (angle > 0 ? kRounding : 0)};
}

WideBox transform_box(const glm::dmat4x3& matrix, const WideBox& box) {
  WideBox result;
  for (const glm::dvec3& corner : Corners(box)) {
    const glm::dvec3 point = apply(matrix, corner);
    if (!is_finite({point, point})) return kEverywhere;
    result = with_point(result, point);
  }
  return result;
}

WideBox sweep_to_parent(const NodeSweep& sweep, const WideBox& box) {
  if (!is_finite(box)) return kEverywhere;
  const WideBox turned = turn_box(scale_box(box, sweep.scales), sweep.first_rotation, sweep.axis, sweep);
  return {turned.min + sweep.translations.min, turned.max + sweep.translations.max};
}

WideBox sweep_to_node(const NodeSweep& sweep, const WideBox& box) {
  const bool may_collapse = glm::any(glm::lessThanEqual(sweep.scales.min * sweep.scales.max, glm::dvec3(0)));
  if (may_collapse) return kEverywhere;
  // (turn * first)^-1 is first^-1 followed by the opposite turn about first^-1 axis.
  const glm::dmat3 undo = glm::transpose(sweep.first_rotation);
  const WideBox moved = {box.min - sweep.translations.max, box.max - sweep.translations.min};
  const WideBox turned = turn_box(moved, undo, -(undo * sweep.axis), sweep);
  return scale_box(turned, {1.0 / sweep.scales.max, 1.0 / sweep.scales.min});
}

}  // namespace cooker
