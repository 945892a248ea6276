#include "import/fbx/rotation.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cooker::fbx {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

bool is_zero(const Fit& f) { return f.is_constant() && f.c[0] == 0; }

bool is_identity(const Rotation& q) {
  return std::all_of(q.v.begin(), q.v.end(), is_zero) && q.w.is_constant() && q.w.c[0] == 1;
}

Fit3 cross_of(const Fit3& a, const Fit3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

// sin(t a) / sin(a) for cos(a) = x in [0, 1] and t in [0, 1], by its power series in x - 1, which needs no special
// case at a = 0. Each term is less than half the one before, so all that follow a term sum to less than it.
Fit sine_ratio(const Fit& x, const Fit& t) {
  constexpr int kTerms = 40;
  const Fit t_squared = t * t;
  Fit term = t, sum = t;
  for (int i = 1; i <= kTerms; ++i) {
    term = term * ((t_squared - i * i) * (1.0 / (i * (2 * i + 1)))) * (x - 1);
    sum = sum + term;
  }
  if (!sum.is_constant()) sum.error += std::ldexp(1.0, -kTerms);
  return sum;
}

}  // namespace

EulerOrder euler_order(int64_t value) {
  constexpr EulerOrder kOrders[] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}};
  return value >= 0 && value < 6 ? kOrders[value] : kXyz;  // The seventh, "spheric XYZ", is played as XYZ.
}

Rotation from_euler(const Fit3& degrees, EulerOrder order) {
  Rotation q;
  for (const uint8_t axis : order) {
    if (is_zero(degrees[axis])) continue;
    const Fit half = degrees[axis] * (kRadiansPerDegree / 2), s = sine(half), c = cosine(half);
    const size_t next = (axis + 1U) % 3, last = (axis + 2U) % 3;
    Rotation turned;  // The turn about this axis, times q.
    turned.w = c * q.w - s * q.v[axis];
    turned.v[axis] = c * q.v[axis] + s * q.w;
    turned.v[next] = c * q.v[next] - s * q.v[last];
    turned.v[last] = c * q.v[last] + s * q.v[next];
    q = turned;
  }
  return q;
}

Fit3 to_euler(const Rotation& q, EulerOrder order) {
  const auto [i, j, k] = order;
  const double handedness = (i + 1) % 3 == j ? 1 : -1;
  const auto image_of = [&](size_t axis) {
    Fit3 unit;
    unit[axis] = 1;
    return rotated(q, unit);
  };
  // The first turn leaves its own axis alone, so that axis's image gives the other two angles.
  const Fit3 first = image_of(i);
  Fit3 radians;
  radians[k] = angle_of(first[i], handedness * first[j]);
  const Fit s = handedness * sine(radians[k]), c = cosine(radians[k]);
  radians[j] = angle_of(c * first[i] + s * first[j], -handedness * first[k]);
  // The second axis, turned by the last angle alone, is what the first angle is measured from.
  const Fit3 second = image_of(j), third = image_of(k);
  radians[i] = angle_of(c * second[j] - s * second[i], handedness * (s * third[i] - c * third[j]));
  for (Fit& angle : radians) angle = angle * (1 / kRadiansPerDegree);
  return radians;
}

Rotation operator*(const Rotation& a, const Rotation& b) {
  if (is_identity(a)) return b;
  if (is_identity(b)) return a;
  Rotation product{cross_of(a.v, b.v), a.w * b.w};
  for (size_t i = 0; i < 3; ++i) {
    product.v[i] = product.v[i] + a.w * b.v[i] + b.w * a.v[i];
    product.w = product.w - a.v[i] * b.v[i];
  }
  return product;
}

Rotation inverse_of(const Rotation& q) { return {{-1 * q.v[0], -1 * q.v[1], -1 * q.v[2]}, q.w}; }

Fit3 rotated(const Rotation& q, const Fit3& point) {
  const Fit3 once = cross_of(q.v, point), twice = cross_of(q.v, once);
  Fit3 result;
  for (size_t i = 0; i < 3; ++i) result[i] = point[i] + 2 * (q.w * once[i] + twice[i]);
  return result;
}

Rotation slerp_between(const Rotation& a, const Rotation& b, const Fit& weight) {
  if (is_zero(weight)) return a;
  if (is_zero(weight - 1)) return b;
  const Fit dot = a.w * b.w + a.v[0] * b.v[0] + a.v[1] * b.v[1] + a.v[2] * b.v[2];
  const Fit sign = sign_of(dot);
  // A poor fit would make the series' coefficients huge, and their rounding would spoil the ends.
  Fit x = sign * dot;
  if (!(x.error < 0.1)) {
    x = line(x.first(), x.last());
    x.error = HUGE_VAL;
  }
  const Fit of_a = sine_ratio(x, 1 - weight), of_b = sign * sine_ratio(x, weight);
  Rotation blend{.w = of_a * a.w + of_b * b.w};
  for (size_t i = 0; i < 3; ++i) blend.v[i] = of_a * a.v[i] + of_b * b.v[i];
  return blend;
}

}  // namespace cooker::fbx
