// What one channel can do during a piece of time. Time is scaled so that the piece runs from 0 to 1.
#pragma once

#include <algorithm>
#include <array>
#include <type_traits>

#include "scene/scene.hpp"

namespace cooker {

/// Which way of playing LINEAR rotations a piece stands for.
enum class Pace : uint8_t { kEither, kSlerp, kNlerp };

/// A key interval, or a part of one: a time with no key inside. At its end a STEP channel still has its old value.
struct Piece {
  double start = 0;  ///< Seconds.
  double end = 0;
  Pace pace = Pace::kEither;
};

/// Bounds on a function f of a piece's time, which hold throughout the piece. A matrix's norm is its operator norm.
struct Rates {
  double size = 1;   ///< At least |f|.
  double speed = 0;  ///< At least |f'|.
  double bend = 0;   ///< At least |f''|.
};

/// How far a function can be from its chord, the straight line between its ends, per unit of bend. The difference is
/// zero at both ends, so it is at most bend t (1 - t) / 2, which peaks in the middle.
inline constexpr double kChordDistancePerBend = 1.0 / 8;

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

  /// The first derivative is a Bezier curve over 3 times the points' differences, and the second over 6 times their
  /// second differences. A norm is convex, so over each hull it peaks at a control point.
  template <typename Norm>
  Rates rates(Norm norm) const {
    const auto& [a, b, c, d] = points;
    if (straight) return {std::max(norm(a), norm(d)), norm(d - a), 0};
    return {.size = std::max({norm(a), norm(b), norm(c), norm(d)}),
            .speed = 3 * std::max({norm(b - a), norm(c - b), norm(d - c)}),
            .bend = 6 * std::max(norm(a - b - b + c), norm(b - c - c + d))};
  }
};

/// A rotation during a piece. `rates` describe the matrix of a smooth curve from `start` to `end`. That is the played
/// rotation itself where possible, and otherwise a stand-in that stays within `slack` of it.
struct Turn {
  glm::dquat start{1, 0, 0, 0};  ///< Both ends are poses that the clip really takes.
  glm::dquat end{1, 0, 0, 0};
  Rates rates;
  double slack = 0;      ///< In the operator norm. A turn by x radians changes a matrix by at most x, and at most 2.
  double key_angle = 0;  ///< For a LINEAR channel, the radians from one key to the next.
  bool is_arc = true;    ///< The curve keeps to one axis, and goes the shorter way from `start` to `end`.
};

/// How far a node's true transform may be from its curves, as `Channel::error` gives it.
struct TransformErrors {
  double translation = 0;  ///< A distance, in the parent's space.
  double rotation = 0;     ///< Radians.
  double scale = 0;        ///< On each axis.
};

/// One node's transform during a piece.
struct NodeCurves {
  Bezier<glm::dvec3> translation;
  Turn rotation;
  Bezier<glm::dvec3> scale;
  double angle_margin = 0;  ///< Radians.
  TransformErrors errors;
};

/// Reads a double, a glm::dvec3 or a glm::dvec4 from a channel's numbers.
template <typename T>
T load_value(const float* v) {
  if constexpr (std::is_same_v<T, double>) {
    return *v;
  } else if constexpr (T::length() == 3) {
    return {v[0], v[1], v[2]};
  } else {
    return {v[0], v[1], v[2], v[3]};
  }
}

/// The keys on either side of a piece, and the part of the way between them that it covers.
struct KeySpan {
  size_t from = 0;
  size_t to = 0;  ///< The same key where the channel holds a value.
  double u0 = 0;  ///< Where the piece starts: 0 at the first key, and 1 at the second.
  double u1 = 0;  ///< Where it ends.
};

KeySpan locate_keys(const Channel& channel, const Piece& piece);

// These give the channel's own curve, and leave `Channel::error` to the caller.
Bezier<glm::dvec3> vector_curve(const Channel& channel, const Piece& piece);
Bezier<double> weight_curve(const Channel& channel, size_t target, const Piece& piece);
Turn rotation_curve(const Channel& channel, const Piece& piece);

/// Whether the channel has one value at all times.
bool is_constant(const Channel& channel);

}  // namespace cooker
