#include "bounds/paper/paper_boxes.hpp"

#include <numbers>

namespace cooker {
namespace {

constexpr double kPi = std::numbers::pi;

WideBox with_point(const WideBox& box, const glm::dvec3& point) { return merge(box, {point, point}); }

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
  const glm::dvec3 fixed = axis * glm::dot(axis, point), radial = point - fixed, tangent = glm::cross(axis, point);
  WideBox box = with_point({point, point}, fixed + radial * sweep.cosine + tangent * sweep.sine);
  for (int k = 0; k < 3; ++k) {
    const double peak = std::atan2(tangent[k], radial[k]);
    for (const double x : {peak, peak + kPi}) {
      if (x > 0 && x < sweep.angle) box = with_point(box, fixed + radial * std::cos(x) + tangent * std::sin(x));
    }
  }
  return box;
}

WideBox turn_box(const WideBox& box, const glm::dmat3& first, const glm::dvec3& axis, const NodeSweep& sweep) {
  if (!is_finite(box)) return kEverywhere;
  WideBox result;
  for (const glm::dvec3& corner : Corners(box)) result = merge(result, arc_box(first * corner, axis, sweep));
  return sweep.slack == 0 ? result : grow(result, sweep.slack * farthest_corner(box, glm::dvec3(0)));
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
  glm::dquat first = turn.start, last = turn.end;
  if (turn.is_arc) {
    // Both paces keep to one arc, so the longest part of it from either start to either end holds both.
    for (const glm::dquat& from : {turn.start, nlerp.start}) {
      for (const glm::dquat& to : {turn.end, nlerp.end}) {
        if (glm::length(to - from) > glm::length(last - first)) {
          first = from;
          last = to;
        }
      }
    }
  } else if (glm::dot(first, last) < 0) {
    last = -last;
  }
  const glm::dquat change = last * glm::conjugate(first);
  const glm::dvec3 vector(change.x, change.y, change.z);
  const double sine = glm::length(vector), angle = first == last ? 0 : 2 * std::atan2(sine, change.w);
  // A spline and the arc between its ends each stay near the chord between the two matrices.
  const double off_arc = turn.is_arc ? 0 : turn.slack + (turn.rates.bend + angle * angle) / 8;
  return {{curves.translation.low(), curves.translation.high()},
          {curves.scale.low(), curves.scale.high()},
          glm::mat3_cast(first),
          sine > 0 ? vector / sine : glm::dvec3(0, 0, 1),
          angle,
          std::sin(angle),
          std::cos(angle),
          std::min(off_arc + curves.angle_margin, 2.0) + (angle > 0 ? kRounding : 0)};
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
  if (glm::any(glm::lessThanEqual(sweep.scales.min * sweep.scales.max, glm::dvec3(0)))) return kEverywhere;
  // (turn * first)^-1 is first^-1 followed by the opposite turn about first^-1 axis.
  const glm::dmat3 undo = glm::transpose(sweep.first_rotation);
  const WideBox moved = {box.min - sweep.translations.max, box.max - sweep.translations.min};
  return scale_box(turn_box(moved, undo, -(undo * sweep.axis), sweep),
                   {1.0 / sweep.scales.max, 1.0 / sweep.scales.min});
}

}  // namespace cooker
