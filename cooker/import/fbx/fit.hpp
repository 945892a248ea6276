// Arithmetic on functions of time that carries a proved error along (Taylor models, after Berz and Makino). Playing
// FBX's formulas on fits in place of numbers gives a glTF spline and the bound on its error at once.
#pragma once

#include <array>

namespace cooker::fbx {

/// Stands for a function f of u in [-1, 1], which runs over a span of time. The cubic p(u) = sum c[i] u^i equals f at
/// both ends, and |f - p| <= error between them. The error may be infinite or NaN: then nothing is known between them.
/// Rounding in double precision is not counted; it is far below that of the floats that the result is stored in.
struct Fit {
  std::array<double, 4> c{};
  double error = 0;

  Fit() = default;
  Fit(double constant) : c{constant, 0, 0, 0} {}

  double first() const { return c[0] - c[1] + c[2] - c[3]; }
  double last() const { return c[0] + c[1] + c[2] + c[3]; }
  double first_slope() const { return c[1] - 2 * c[2] + 3 * c[3]; }  ///< Of p, by u.
  double last_slope() const { return c[1] + 2 * c[2] + 3 * c[3]; }
  double at(double u) const { return c[0] + u * (c[1] + u * (c[2] + u * c[3])); }
  bool is_linear() const { return c[2] == 0 && c[3] == 0 && error == 0; }
  bool is_constant() const { return c[1] == 0 && is_linear(); }
};

struct Range {
  double low = 0;
  double high = 0;
};

/// Holds every value of f.
Range range(const Fit& f);

/// At least |f|, everywhere.
double magnitude(const Fit& f);

Fit line(double first, double last);

/// The cubic with these Bézier control values.
Fit bezier(const std::array<double, 4>& y);

/// The cubic that takes these values at u = -1, -1/2, 1/2 and 1.
Fit cubic_through(const std::array<double, 4>& y);

/// p(inner(u)), for the cubic p of `outer`, whose error is not counted.
Fit substitute(const Fit& outer, const Fit& inner);

Fit operator+(const Fit& a, const Fit& b);
Fit operator-(const Fit& a, const Fit& b);
Fit operator*(const Fit& a, const Fit& b);

Fit sine(const Fit& f);
Fit cosine(const Fit& f);
Fit reciprocal(const Fit& f);

/// max(f, 0).
Fit positive_part(const Fit& f);

/// |f|^exponent with the sign of f, for an exponent in [0, 1]; 1 where the exponent is 0.
Fit signed_power(const Fit& f, const Fit& exponent);

/// The angle of the point (x, y), in [-pi, pi].
Fit angle_of(const Fit& x, const Fit& y);

/// -1 where f < 0, and else 1.
Fit sign_of(const Fit& f);

using Fit3 = std::array<Fit, 3>;

}  // namespace cooker::fbx
