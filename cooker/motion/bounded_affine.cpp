// CPUs differ in what Min and Max make of a NaN. Here one arises only beside a size or an end that is not finite, and
// those reach the result through sums and products alone.
#include "motion/bounded_affine.hpp"

#include <algorithm>
#include <cassert>

#include "geometry/rounding.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/bounded_affine.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "motion/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cooker::HWY_NAMESPACE {
namespace {

HWY_INLINE Doubles largest_entry(const Vectors& v) {
  return hn::Max(hn::Max(hn::Abs(v.x), hn::Abs(v.y)), hn::Abs(v.z));
}

HWY_INLINE Vectors end_of(const BezierLanes& curve, size_t end, size_t at) { return load(curve.points[3 * end], at); }

struct Columns {
  Vectors x, y, z;
};

// The matrix of a quaternion of any length. A `sense` of -1 gives the inverse.
HWY_INLINE Columns rotation_matrix(const std::array<Lanes, 4>& quaternion, size_t at, double sense) {
  const Vectors v = {load(quaternion[0], at), load(quaternion[1], at), load(quaternion[2], at)};
  const Doubles w = load(quaternion[3], at) * all(sense);
  const Vectors k = v * (all(2) / (square(v) + w * w));
  const Doubles xx = k.x * v.x, yy = k.y * v.y, zz = k.z * v.z;
  const Doubles xy = k.x * v.y, xz = k.x * v.z, yz = k.y * v.z;
  const Vectors kw = k * w;
  return {{all(1) - (yy + zz), xy + kw.z, xz - kw.y},
          {xy - kw.z, all(1) - (xx + zz), yz + kw.x},
          {xz + kw.y, yz - kw.x, all(1) - (xx + yy)}};
}

HWY_INLINE RateDoubles rotation_rates(const NodeLanes& node, size_t at) {
  return {all(1), load(node.rotation.speed, at), load(node.rotation.bend, at)};
}

// How far the true rotation's matrix may be from the smooth one's. A turn by x radians changes it by 2 sin(x / 2),
// which is at most x and at most 2.
HWY_INLINE Allowances rotation_slack(const NodeLanes& node, size_t at) {
  assert(node.angle_margin >= 0 && node.errors.rotation >= 0);
  const Doubles slack = load(node.rotation.slack, at);
  return {slack, hn::Min(slack + all(node.angle_margin + node.errors.rotation), all(2))};
}

// The rates, by `Bezier::rates`, of the way that a translation T has come: T(0) - T. A piece lasts one unit of time, so
// it gets no farther than its speed.
HWY_INLINE RateDoubles travel_rates(const BezierLanes& translation, size_t at) {
  const Vectors a = end_of(translation, 0, at);
  const Vectors d = end_of(translation, 1, at);
  if (translation.straight) {
    const Doubles speed = length(d - a);
    return {speed, speed, all(0)};
  }
  const Vectors b = load(translation.points[1], at);
  const Vectors c = load(translation.points[2], at);
  const Doubles speed = all(3) * hn::Sqrt(hn::Max(hn::Max(square(b - a), square(c - b)), square(d - c)));
  return {speed, speed, all(6) * hn::Sqrt(hn::Max(square(a - b - b + c), square(b - c - c + d)))};
}

// A scale along one axis.
struct AxisScale {
  Doubles low, high, speed, bend;
};

HWY_INLINE AxisScale axis_scale(const BezierLanes& scale, size_t axis, size_t at) {
  const Doubles a = load(scale.points[0][axis], at);
  const Doubles d = load(scale.points[3][axis], at);
  if (scale.straight) return {hn::Min(a, d), hn::Max(a, d), hn::Abs(d - a), all(0)};
  const Doubles b = load(scale.points[1][axis], at);
  const Doubles c = load(scale.points[2][axis], at);
  return {hn::Min(hn::Min(a, b), hn::Min(c, d)), hn::Max(hn::Max(a, b), hn::Max(c, d)),
          all(3) * largest_entry({b - a, c - b, d - c}),
          all(6) * hn::Max(hn::Abs(a - b - b + c), hn::Abs(b - c - c + d))};
}

// The operator norm of a scale's matrix is that of its largest axis.
HWY_INLINE RateDoubles larger_rates(const RateDoubles& a, const RateDoubles& b) {
  return {hn::Max(a.size, b.size), hn::Max(a.speed, b.speed), hn::Max(a.bend, b.bend)};
}

HWY_INLINE RateDoubles scale_rates(const BezierLanes& scale, size_t at) {
  RateDoubles rates = {all(0), all(0), all(0)};
  for (size_t axis = 0; axis < 3; ++axis) {
    const AxisScale s = axis_scale(scale, axis, at);
    rates = larger_rates(rates, {hn::Max(s.high, hn::Neg(s.low)), s.speed, s.bend});
  }
  return rates;
}

// On each axis (1/s)' = -s' / s^2 and (1/s)'' = 2 s'^2 / s^3 - s'' / s^2. The size holds within the error too.
HWY_INLINE RateDoubles inverse_scale_rates(const BezierLanes& scale, double error, size_t at) {
  RateDoubles rates = {all(0), all(0), all(0)};
  for (size_t axis = 0; axis < 3; ++axis) {
    const AxisScale s = axis_scale(scale, axis, at);
    const Doubles gap_to_zero = hn::Max(s.low, hn::Neg(s.high)) - all(error);
    const Doubles inverse = all(1) / hn::IfThenElseZero(gap_to_zero > all(0), gap_to_zero);  // At least 1 / |s|.
    const Doubles bend = (all(2) * s.speed * s.speed * inverse + s.bend) * inverse * inverse;
    rates = larger_rates(rates, {inverse, s.speed * inverse * inverse, bend});
  }
  return rates;
}

// Whether some axis changes sign during the piece, or has an end within the error of zero. Halving cannot mend that.
HWY_INLINE hn::Mask<Tag> certainly_collapses(const BezierLanes& scale, double error, size_t at) {
  auto collapses = all(1) < all(0);
  for (size_t axis = 0; axis < 3; ++axis) {
    const Doubles start = load(scale.points[0][axis], at);
    const Doubles end = load(scale.points[3][axis], at);
    const auto keeps_clear = hn::And(start * end > all(0), hn::Min(hn::Abs(start), hn::Abs(end)) > all(error));
    collapses = hn::Or(collapses, hn::Not(keeps_clear));
  }
  return collapses;
}

}  // namespace

// Rounding acts on p - node_origin. The margin turns the node about that origin, so it moves a point in proportion to
// its distance from there.
void fixed_motion(const FixedMap& map, const VectorLanes& image, double angle_margin, BoundedAffine& result) {
  const double turned = std::min(angle_margin, 2.0) * map.stretch;
  const bool has_slack = turned != 0 || map.rounding != 0;
  const glm::dmat4x3& m = map.pivot_from_image;
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    for (MatrixLanes& end : result.ends) {
      for (int column = 0; column < 4; ++column) store(all(map.matrix[column]), end[column], at);
    }
    const Vectors p = load(image, at);
    const Vectors pivot = all(m[0]) * p.x + all(m[1]) * p.y + all(m[2]) * p.z + all(m[3]);
    Allowances pivot_slack = {all(0), all(0)};
    if (has_slack) {
      const Vectors origin = all(map.node_origin);
      pivot_slack = only_with_margins(all(turned) * length(pivot - origin)) +
                    all(map.rounding) * (length(pivot) + length(origin));
    }
    store(RateDoubles{all(map.stretch), all(0), all(0)}, result.linear, at);
    store(pivot, result.pivot, at);
    store(all(0), result.pivot_speed, at);
    store(all(0), result.pivot_bend, at);
    store(only_with_margins(all(turned)) + all(map.rounding), result.linear_slack, at);
    store(pivot_slack, result.pivot_slack, at);
  }
}

// The map is p -> T + R S p. The origin moves as T does, and the rest is a product. With ~ for the true values,
// R~ S~ - R S = (R~ - R) S + R~ (S~ - S), and |R~| = 1.
void parent_from_node(const NodeLanes& node, BoundedAffine& result) {
  const TransformErrors& errors = node.errors;
  assert(errors.translation >= 0 && errors.scale >= 0);
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    for (size_t end = 0; end < 2; ++end) {
      const Columns rotation = rotation_matrix(node.rotation.ends[end], at, 1);
      const Vectors scale = end_of(node.scale, end, at);
      store(rotation.x * scale.x, result.ends[end][0], at);
      store(rotation.y * scale.y, result.ends[end][1], at);
      store(rotation.z * scale.z, result.ends[end][2], at);
      store(end_of(node.translation, end, at), result.ends[end][3], at);
    }
    const RateDoubles travel = travel_rates(node.translation, at);
    const RateDoubles scale = scale_rates(node.scale, at);
    const RateDoubles true_scale = {scale.size + all(errors.scale), scale.speed, scale.bend};
    store(rotation_rates(node, at) * true_scale, result.linear, at);
    store(all(glm::dvec3(0)), result.pivot, at);
    store(travel.speed, result.pivot_speed, at);
    store(travel.bend, result.pivot_bend, at);
    store(rotation_slack(node, at) * scale.size + only_with_margins(all(errors.scale)), result.linear_slack, at);
    store(only_with_margins(all(errors.translation)), result.pivot_slack, at);
  }
}

// The map is p -> L (p - T), with L = S^-1 R^T. Its pivot is T(0), where the node starts, and goes to L (T(0) - T).
// With ~ for the true values, the slack at the pivot is (L~ - L) (T(0) - T) + L~ (T - T~).
void node_from_parent(const NodeLanes& node, BoundedAffine& result) {
  const TransformErrors& errors = node.errors;
  assert(errors.translation >= 0 && errors.scale >= 0);
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    // This makes the ends not finite, which tells a search to give up at once.
    const Doubles one = hn::IfThenElse(certainly_collapses(node.scale, errors.scale, at), all(HUGE_VAL), all(1));
    for (size_t end = 0; end < 2; ++end) {
      const Columns rotation = rotation_matrix(node.rotation.ends[end], at, -1);
      const Vectors scale = end_of(node.scale, end, at);
      const Vectors inverse = {one / scale.x, one / scale.y, one / scale.z};
      MatrixLanes& matrix = result.ends[end];
      store(rotation.x * inverse, matrix[0], at);
      store(rotation.y * inverse, matrix[1], at);
      store(rotation.z * inverse, matrix[2], at);
      store(turn(matrix, at, end_of(node.translation, end, at) * all(-1)), matrix[3], at);
    }
    const RateDoubles inverse_scale = inverse_scale_rates(node.scale, errors.scale, at);
    const RateDoubles linear = inverse_scale * rotation_rates(node, at);
    const RateDoubles travel = travel_rates(node.translation, at);
    const RateDoubles pivot = linear * travel;
    // |1/s~ - 1/s| = |s - s~| / |s s~|.
    const Allowances linear_slack = rotation_slack(node, at) * inverse_scale.size +
                                    only_with_margins(all(errors.scale) * inverse_scale.size * inverse_scale.size);
    store(linear, result.linear, at);
    store(end_of(node.translation, 0, at), result.pivot, at);
    store(pivot.speed, result.pivot_speed, at);
    store(pivot.bend, result.pivot_bend, at);
    store(linear_slack, result.linear_slack, at);
    store(linear_slack * travel.size + only_with_margins(linear.size * all(errors.translation)), result.pivot_slack,
          at);
  }
}

// Call the outer map A, its linear part L and the inner map B. The result keeps B's pivot, which B takes to a moving
// point y in the space between them. There A y = A (A's pivot) + L (y - A's pivot). A's own rates bound the first term,
// and Leibniz's rule the second, whose last factor is the lever.
//
// With ~ for the true maps, A~ B~ p - A B p = L~ (B~ p - B p) + (A~ - A) B p. So B's slack is stretched by L~, and A's
// applies at B p, which is within lever + |B's linear part| |p - pivot| of A's pivot.
void compose(const BoundedAffine& outer, const BoundedAffine& inner, BoundedAffine& result) {
  assert(&result != &outer && &result != &inner);
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    const Vectors pivot = load(inner.pivot, at);
    Doubles lever_square = all(0);  // Distance is convex, so on y's chord it peaks at an end.
    Doubles outer_origins = all(0);
    Doubles inner_origins = all(0);
    for (size_t end = 0; end < 2; ++end) {
      const MatrixLanes& a = outer.ends[end];
      const MatrixLanes& b = inner.ends[end];
      lever_square = hn::Max(lever_square, square(transform(b, at, pivot) - load(outer.pivot, at)));
      outer_origins = outer_origins + largest_entry(load(a[3], at));
      inner_origins = inner_origins + largest_entry(load(b[3], at));
      for (size_t column = 0; column < 3; ++column)
        store(turn(a, at, load(b[column], at)), result.ends[end][column], at);
      store(transform(a, at, load(b[3], at)), result.ends[end][3], at);
    }
    const RateDoubles outer_linear = load(outer.linear, at);
    const RateDoubles inner_linear = load(inner.linear, at);
    const RateDoubles linear = outer_linear * inner_linear;
    const Doubles inner_bend = load(inner.pivot_bend, at);
    const Doubles lever = hn::Sqrt(lever_square) + chord_distance(inner_bend);
    const RateDoubles turned_lever = outer_linear * RateDoubles{lever, load(inner.pivot_speed, at), inner_bend};
    store(linear, result.linear, at);
    store(pivot, result.pivot, at);
    store(load(outer.pivot_speed, at) + turned_lever.speed, result.pivot_speed, at);
    store(load(outer.pivot_bend, at) + turned_lever.bend, result.pivot_bend, at);

    // The size of what is added up to place the pivot, which the products' rounding is a share of.
    const Doubles terms = outer_origins + linear.size * largest_entry(pivot) + outer_linear.size * inner_origins;
    const Allowances outer_slack = load(outer.linear_slack, at);
    const Allowances linear_slack = load(inner.linear_slack, at) * outer_linear.size + outer_slack * inner_linear.size;
    const Allowances pivot_slack =
        load(inner.pivot_slack, at) * outer_linear.size + load(outer.pivot_slack, at) + outer_slack * lever;
    store(linear_slack + all(kRounding) * linear.size, result.linear_slack, at);
    store(pivot_slack + all(kRounding) * terms, result.pivot_slack, at);
  }
}

}  // namespace cooker::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cooker {
namespace {

HWY_EXPORT(fixed_motion);
HWY_EXPORT(parent_from_node);
HWY_EXPORT(node_from_parent);
HWY_EXPORT(compose);

}  // namespace

void fixed_motion(const FixedMap& map, const VectorLanes& image, double angle_margin, BoundedAffine& result) {
  HWY_DYNAMIC_DISPATCH(fixed_motion)(map, image, angle_margin, result);
}

void parent_from_node(const NodeLanes& node, BoundedAffine& result) {
  HWY_DYNAMIC_DISPATCH(parent_from_node)(node, result);
}

void node_from_parent(const NodeLanes& node, BoundedAffine& result) {
  HWY_DYNAMIC_DISPATCH(node_from_parent)(node, result);
}

void compose(const BoundedAffine& outer, const BoundedAffine& inner, BoundedAffine& result) {
  HWY_DYNAMIC_DISPATCH(compose)(outer, inner, result);
}

}  // namespace cooker
#endif
