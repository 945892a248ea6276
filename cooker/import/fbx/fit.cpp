#include "import/fbx/fit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cooker::fbx {
namespace {

// At least |p|, since |u| <= 1.
double cubic_size(const Fit& f) { return std::abs(f.c[0]) + std::abs(f.c[1]) + std::abs(f.c[2]) + std::abs(f.c[3]); }

Fit scaled_fit(Fit f, double factor) {
  if (factor == 0) return 0;
  for (double& c : f.c) c *= factor;
  f.error *= std::abs(factor);
  return f;
}

// Adds the line that makes the ends right. That moves the cubic by no more than it moves an end.
Fit with_ends(const Fit& f, double first, double last) {
  const double before = first - f.first(), after = last - f.last();
  Fit pinned = f + line(before, after);
  pinned.error += std::max(std::abs(before), std::abs(after));
  return pinned;
}

// For a span in which a function jumps or has no derivative. The resampler halves such a span until it is harmless.
Fit rough(double first, double last, double error) {
  Fit f = line(first, last);
  f.error = error;
  return f;
}

// g(f) by Taylor's theorem about c[0]. `derivatives` are g to g''' there, and |g''''| <= fourth over the range of f.
Fit apply_smooth(const Fit& f, const std::array<double, 4>& derivatives, double fourth, double first, double last) {
  const Fit offset = f - f.c[0];
  Fit taylor;
  taylor.c = {derivatives[0], derivatives[1], derivatives[2] / 2, derivatives[3] / 6};
  Fit result = substitute(taylor, offset);
  const double distance = magnitude(offset);
  result.error += fourth * (distance * distance) * (distance * distance) / 24;
  // A useless fit has huge coefficients, whose rounding would spoil the ends.
  if (!(result.error <= 1 + std::abs(derivatives[0]))) return rough(first, last, HUGE_VAL);
  return with_ends(result, first, last);
}

// For f >= low > 0.
Fit logarithm(const Fit& f, double low) {
  const double r = 1 / f.c[0], least = std::min(low, f.c[0]);
  return apply_smooth(f, {std::log(f.c[0]), r, -r * r, 2 * r * r * r}, 6 / (least * least * least * least),
                      std::log(f.first()), std::log(f.last()));
}

Fit exponential(const Fit& f) {
  const double e = std::exp(f.c[0]);
  return apply_smooth(f, {e, e, e, e}, std::exp(range(f).high), std::exp(f.first()), std::exp(f.last()));
}

Fit arctangent(const Fit& f) {
  constexpr double kLargestFourthDerivative = 4.67;
  const double x = f.c[0], r = 1 / (1 + x * x);
  return apply_smooth(f, {std::atan(x), r, -2 * x * r * r, (6 * x * x - 2) * r * r * r}, kLargestFourthDerivative,
                      std::atan(f.first()), std::atan(f.last()));
}

double signed_power_of(double x, double exponent) {
  return exponent <= 0 ? 1 : std::copysign(std::pow(std::abs(x), exponent), x);
}

}  // namespace

// A cubic stays between its Bézier control values.
Range range(const Fit& f) {
  if (!(f.error < HUGE_VAL)) return {-HUGE_VAL, HUGE_VAL};
  const auto [low, high] = std::minmax(
      {f.first(), f.first() + f.first_slope() * (2.0 / 3), f.last() - f.last_slope() * (2.0 / 3), f.last()});
  return {low - f.error, high + f.error};
}

double magnitude(const Fit& f) {
  const Range values = range(f);
  return std::max(-values.low, values.high);
}

Fit line(double first, double last) {
  Fit f;
  f.c = {(first + last) / 2, (last - first) / 2, 0, 0};
  return f;
}

Fit bezier(const std::array<double, 4>& y) {
  // In differences, so that equal values give an exact constant.
  const double a = y[1] - y[0], b = y[2] - y[1], c = y[3] - y[2];
  Fit f;
  f.c = {y[0] + (7 * a + 4 * b + c) / 8, 3 * (a + 2 * b + c) / 8, 3 * (c - a) / 8, (a - 2 * b + c) / 8};
  return f;
}

Fit cubic_through(const std::array<double, 4>& y) {
  const Fit outer = line(y[0], y[3]), inner = line(y[1], y[2]);
  const double square = (outer.c[0] - inner.c[0]) * 4 / 3, cube = (outer.c[1] - 2 * inner.c[1]) * 4 / 3;
  Fit f;
  f.c = {outer.c[0] - square, outer.c[1] - cube, square, cube};
  return f;
}

Fit substitute(const Fit& outer, const Fit& inner) {
  return outer.c[0] + inner * (outer.c[1] + inner * (outer.c[2] + scaled_fit(inner, outer.c[3])));
}

Fit operator+(const Fit& a, const Fit& b) {
  Fit sum;
  for (size_t i = 0; i < 4; ++i) sum.c[i] = a.c[i] + b.c[i];
  sum.error = a.error + b.error;
  return sum;
}

Fit operator-(const Fit& a, const Fit& b) { return a + scaled_fit(b, -1); }

Fit operator*(const Fit& a, const Fit& b) {
  if (a.is_constant()) return scaled_fit(b, a.c[0]);
  if (b.is_constant()) return scaled_fit(a, b.c[0]);
  std::array<double, 7> c{};
  for (size_t i = 0; i < 4; ++i) {
    for (size_t j = 0; j < 4; ++j) c[i + j] += a.c[i] * b.c[j];
  }
  // High powers give way to low ones that agree with them at both ends. Over [-1, 1],
  // |u^4 - u^2| <= 1/4, |u^5 - u^3| < 0.186 and |u^6 - u^2| < 0.385.
  Fit product;
  product.c = {c[0], c[1], c[2] + c[4] + c[6], c[3] + c[5]};
  product.error = 0.25 * std::abs(c[4]) + 0.186 * std::abs(c[5]) + 0.385 * std::abs(c[6]) + cubic_size(a) * b.error +
                  cubic_size(b) * a.error + a.error * b.error;
  return product;
}

Fit sine(const Fit& f) {
  if (f.is_constant()) return std::sin(f.c[0]);
  const double s = std::sin(f.c[0]), c = std::cos(f.c[0]);
  return apply_smooth(f, {s, c, -s, -c}, 1, std::sin(f.first()), std::sin(f.last()));
}

Fit cosine(const Fit& f) {
  if (f.is_constant()) return std::cos(f.c[0]);
  const double s = std::sin(f.c[0]), c = std::cos(f.c[0]);
  return apply_smooth(f, {c, -s, -c, s}, 1, std::cos(f.first()), std::cos(f.last()));
}

Fit reciprocal(const Fit& f) {
  if (f.is_constant()) return 1 / f.c[0];
  const Range values = range(f);
  const double least = std::max(values.low, -values.high), r = 1 / f.c[0];
  if (!(least > 0)) return rough(1 / f.first(), 1 / f.last(), HUGE_VAL);
  return apply_smooth(f, {r, -r * r, 2 * r * r * r, -6 * r * r * r * r}, 24 / (least * least * least * least * least),
                      1 / f.first(), 1 / f.last());
}

Fit positive_part(const Fit& f) {
  const Range values = range(f);
  if (values.low >= 0) return f;
  if (values.high <= 0) return 0;
  const double first = std::max(f.first(), 0.0), last = std::max(f.last(), 0.0);
  if (values.high <= -values.low) return rough(first, last, values.high);  // It and the line both lie in [0, high].
  Fit near = f;
  near.error -= values.low;  // max(f, 0) - f <= -low.
  return with_ends(near, first, last);
}

Fit signed_power(const Fit& f, const Fit& exponent) {
  if (exponent.is_constant() && exponent.c[0] >= 1) return f;
  if (exponent.is_constant() && (f.is_constant() || exponent.c[0] <= 0)) return signed_power_of(f.c[0], exponent.c[0]);
  const Range values = range(f);
  if (values.low > 0) return exponential(exponent * logarithm(f, values.low));
  const double least_exponent = range(exponent).low;
  if (values.high < 0 && least_exponent > 0) return -1 * exponential(exponent * logarithm(-1 * f, -values.high));
  // Near zero, the result and the line are both within size^least_exponent of it.
  const double size = magnitude(f);
  return rough(signed_power_of(f.first(), exponent.first()), signed_power_of(f.last(), exponent.last()),
               size < 1 && least_exponent > 0 ? 2 * std::pow(size, least_exponent) : HUGE_VAL);
}

Fit angle_of(const Fit& x, const Fit& y) {
  const double middle = std::atan2(y.c[0], x.c[0]);
  if (x.is_constant() && y.is_constant()) return middle;
  // Turned back by the angle in the middle of the span, the point stays near the X axis.
  const Fit along = std::cos(middle) * x + std::sin(middle) * y, across = std::cos(middle) * y - std::sin(middle) * x;
  if (range(along).low > 0) {
    const Fit angle = middle + arctangent(across * reciprocal(along));
    if (magnitude(angle) <= std::numbers::pi + 1e-9) return angle;
  }
  return rough(std::atan2(y.first(), x.first()), std::atan2(y.last(), x.last()), 2 * std::numbers::pi);
}

Fit sign_of(const Fit& f) {
  const Range values = range(f);
  if (values.low >= 0) return 1;
  if (values.high < 0) return -1;
  return rough(f.first() < 0 ? -1 : 1, f.last() < 0 ? -1 : 1, 2);
}

}  // namespace cooker::fbx
