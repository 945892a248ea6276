// What one channel can do during a piece of time. Time is scaled so that the piece runs from 0 to 1.
#pragma once

#include <algorithm>
#include <array>

#include "scene/scene.hpp"

namespace cooker {

/// Which way of playing LINEAR rotations a piece stands for.
enum class Pace : uint8_t { kEither, kSlerp, kNlerp };

/// A stretch of time with no key inside it. It includes the value that a STEP channel leaves at its end, not the next.
struct Piece {
  double start = 0;
  double end = 0;
  Pace pace = Pace::kEither;
};

/// Bounds on the norm of something, of its first derivative and of its second.
struct Rates {
  double size = 1;
  double speed = 0;
  double bend = 0;
};

/// Leibniz's rule: the rates of a product.
inline Rates operator*(const Rates& a, const Rates& b) {
  return {a.size * b.size, a.speed * b.size + a.size * b.speed,
          a.bend * b.size + 2 * a.speed * b.speed + a.size * b.bend};
}

/// A polynomial of at most the third degree, which stays within the hull of its control points.
template <typename T>
struct Bezier {
  std::array<T, 4> points;
  bool straight = true;  ///< The points are evenly spaced, but for rounding.

  static Bezier constant(const T& value) { return {{value, value, value, value}}; }
  const T& start() const { return points[0]; }
  const T& end() const { return points[3]; }
  T low() const { return glm::min(glm::min(points[0], points[1]), glm::min(points[2], points[3])); }
  T high() const { return glm::max(glm::max(points[0], points[1]), glm::max(points[2], points[3])); }

  /// The derivatives are Bezier curves too, over the points' differences.
  template <typename Norm>
  Rates rates(Norm norm) const {
    const auto& [a, b, c, d] = points;
    if (straight) return {std::max(norm(a), norm(d)), norm(d - a), 0};
    return {std::max({norm(a), norm(b), norm(c), norm(d)}), 3 * std::max({norm(b - a), norm(c - b), norm(d - c)}),
            6 * std::max(norm(a - b - b + c), norm(b - c - c + d))};
  }
};

/// A rotation's path. The rates are those of its matrix.
struct Turn {
  glm::dquat start{1, 0, 0, 0};  ///< Both ends are poses that the clip really takes.
  glm::dquat end{1, 0, 0, 0};
  Rates rates;
  double slack = 0;      ///< The true matrix stays within this of the curve that `rates` describe.
  double key_angle = 0;  ///< For a LINEAR channel, the radians from one key to the next.
  bool is_arc = true;    ///< The curve keeps to one axis, and goes the shorter way from `start` to `end`.
};

Bezier<glm::dvec3> vector_curve(const Channel& channel, const Piece& piece);
Bezier<double> weight_curve(const Channel& channel, size_t target, const Piece& piece);
Turn rotation_curve(const Channel& channel, const Piece& piece);

/// Whether the channel has one value at all times.
bool is_constant(const Channel& channel);

}  // namespace cooker
