#include "motion/curves.hpp"

#include <cassert>
#include <cmath>
#include <numbers>

#include "scene/pose.hpp"

namespace cooker {
namespace {

// A KeySpan, with the keys' values.
struct KeyInterval {
  const float* from = nullptr;
  const float* to = nullptr;  // Null where the channel holds a value.
  double seconds = 0;         // From one key to the next.
  double u0 = 0;
  double u1 = 0;
};

KeyInterval locate(const Channel& channel, size_t width, const Piece& piece) {
  const KeySpan span = locate_keys(channel, piece);
  const auto value = [&](size_t key) { return &channel.values[value_index(channel, key) * width]; };
  if (span.from == span.to) return {value(span.from)};
  return {value(span.from), value(span.to), double{channel.times[span.to]} - channel.times[span.from], span.u0,
          span.u1};
}

template <typename T>
T lerp(const T& a, const T& b, double u) {
  return (1 - u) * a + u * b;
}

// The part of the key interval's curve that the piece covers, for the numbers from `offset` on in each value.
template <typename T>
Bezier<T> polynomial(const Channel& channel, size_t width, size_t offset, const KeyInterval& interval) {
  const T a = load_value<T>(interval.from + offset);
  if (interval.to == nullptr) return Bezier<T>::constant(a);
  const T d = load_value<T>(interval.to + offset);
  if (!is_spline(channel)) {
    const T start = lerp(a, d, interval.u0);
    const T end = lerp(a, d, interval.u1);
    return {{start, lerp(start, end, 1.0 / 3), lerp(start, end, 2.0 / 3), end}};
  }
  // A Hermite spline's inner control points lie a third of the way along its tangents, which are per second.
  const T b = a + interval.seconds / 3 * load_value<T>(interval.from + width + offset);
  const T c = d - interval.seconds / 3 * load_value<T>(interval.to - width + offset);
  // The control points of a part of a Bezier curve are values of its blossom.
  const auto blossom = [&](double u, double v, double w) {
    const T middle = lerp(b, c, u);
    return lerp(lerp(lerp(a, b, u), middle, v), lerp(middle, lerp(c, d, u), v), w);
  };
  const double u0 = interval.u0;
  const double u1 = interval.u1;
  return {{blossom(u0, u0, u0), blossom(u0, u0, u1), blossom(u0, u1, u1), blossom(u1, u1, u1)}, false};
}

glm::dquat to_rotation(const glm::dvec4& q) { return glm::normalize(glm::dquat(q.w, q.x, q.y, q.z)); }

Turn held(const glm::dvec4& q) { return {to_rotation(q), to_rotation(q)}; }

// Slerp and nlerp follow one arc. With h a quarter of its angle and s running from -1 to 1, slerp has turned 2 s h
// from the middle, and nlerp 2 atan(s tan h). For a turn by x(t) about a fixed axis, the matrix has |R'| = |x'| and
// |R''| <= x'^2 + |x''|.
Turn linear_turn(const KeyInterval& interval, Pace pace) {
  const glm::dvec4 from = load_value<glm::dvec4>(interval.from);
  const glm::dvec4 to = load_value<glm::dvec4>(interval.to);
  const glm::dvec4 a = glm::normalize(from);
  const glm::dvec4 b = glm::normalize(glm::dot(from, to) < 0 ? -to : to);  // The shorter arc.
  // These two are at right angles, and middle + s across is nlerp's quaternion before it is normalised.
  const glm::dvec4 middle = a + b;
  const glm::dvec4 across = b - a;
  const double tan_h = glm::length(across) / glm::length(middle);
  if (tan_h == 0) return held(a);
  const double h = std::atan(tan_h);
  const auto rotation_at = [&](double u) {
    const double s = 2 * u - 1;
    const bool is_on_key = std::abs(s) == 1;  // There the paces agree, and the tangent would only add rounding.
    const double nlerp_s = pace == Pace::kNlerp || is_on_key ? s : std::tan(s * h) / tan_h;
    return to_rotation(middle + nlerp_s * across);
  };
  Turn turn = {.start = rotation_at(interval.u0), .end = rotation_at(interval.u1), .key_angle = 4 * h};
  const double share = interval.u1 - interval.u0;  // Each derivative by the piece's time gains this factor.
  if (pace == Pace::kNlerp) {
    // With y = s tan h, x' = 4 tan h / (1 + y^2) and |x''| = 16 tan^2 h |y| / (1 + y^2)^2. That last fraction is below
    // both |y| and 0.325.
    const double speed = 4 * tan_h * share;
    turn.rates = {1, speed, speed * speed * (1 + std::min(tan_h, 0.325))};
  } else {
    const double speed = turn.key_angle * share;
    turn.rates = {1, speed, speed * speed};
  }
  // Slerp stands in for both paces. Their largest gap, over the angle cubed, rises from 1/249 for small angles to 1/218
  // for a half turn, the longest that a shorter arc can be.
  const bool is_first_key_alone = share == 0 && interval.u0 == 0;
  if (pace == Pace::kEither && !is_first_key_alone)
    turn.slack = turn.key_angle * turn.key_angle * turn.key_angle * kPaceGap;
  return turn;
}

// At most the length of any point of the curve. A length is at least its shadow on a unit vector, and a shadow is
// linear, so it is least at a control point. The result is negative or NaN if the points surround zero.
double least_length(const Bezier<glm::dvec4>& curve) {
  const glm::dvec4 direction = curve.points[0] + curve.points[1] + curve.points[2] + curve.points[3];
  double least_shadow = HUGE_VAL;
  for (const glm::dvec4& point : curve.points) least_shadow = std::min(least_shadow, glm::dot(point, direction));
  return least_shadow / glm::length(direction);
}

// A spline gives a quaternion p(t), which is played as p / |p|. That has the angular velocity w = 2 Im(p' conj p) /
// |p|^2. So |w| <= 2 |p'| / |p| and |w'| <= 2 |p''| / |p| + 2 |p'|^2 / |p|^2. The matrix has |R'| = |w| and |R''| <=
// |w|^2 + |w'|.
Turn cubic_turn(const Channel& channel, const KeyInterval& interval) {
  const glm::dvec4 from = load_value<glm::dvec4>(interval.from);
  const glm::dvec4 to = load_value<glm::dvec4>(interval.to);
  const glm::dvec4 out_tangent = load_value<glm::dvec4>(interval.from + 4);
  const glm::dvec4 in_tangent = load_value<glm::dvec4>(interval.to - 4);
  if (from == -to && out_tangent == glm::dvec4(0) && in_tangent == glm::dvec4(0)) {
    return held(from);  // Every point of this curve is a multiple of one quaternion.
  }
  const Bezier<glm::dvec4> p = polynomial<glm::dvec4>(channel, 4, 0, interval);
  const Rates p_rates = p.rates([](const glm::dvec4& v) { return glm::length(v); });
  const double least = least_length(p);
  const double relative_speed = p_rates.speed / least;
  const double bend = 6 * relative_speed * relative_speed + 2 * p_rates.bend / least;
  const double key_size = glm::length(from) + glm::length(to);

  Turn turn = {.start = to_rotation(p.start()), .end = to_rotation(p.end()), .is_arc = false};
  // The second branch always holds, and costs a pad of 2 + pi^2 / 8. The first is taken only where its pad is smaller,
  // and p keeps far enough from zero that rounding does not decide the rotation.
  constexpr double kPi = std::numbers::pi;
  if (least > 1e-9 * key_size && bend < 16 + kPi * kPi) {
    turn.rates = {1, 2 * relative_speed, bend};
    turn.slack = 0x1p-48 * key_size / least;  // Normalising magnifies the rounding of p.
  } else {
    turn.rates = {1, kPi, kPi * kPi};  // A slerp between the ends stands in.
    turn.slack = 2;                    // No two rotation matrices differ by more.
  }
  return turn;
}

}  // namespace

KeySpan locate_keys(const Channel& channel, const Piece& piece) {
  assert(piece.start <= piece.end);
  const std::vector<float>& times = channel.times;
  const auto next = static_cast<size_t>(std::upper_bound(times.begin(), times.end(), piece.start) - times.begin());
  if (next == 0) return {};
  if (next == times.size() || channel.interpolation == Interpolation::kStep) return {next - 1, next - 1};
  const double start = times[next - 1];
  const double seconds = times[next] - start;
  // Only a constant channel lets a piece run past its next key.
  return {.from = next - 1,
          .to = next,
          .u0 = (piece.start - start) / seconds,
          .u1 = std::min((piece.end - start) / seconds, 1.0)};
}

Bezier<glm::dvec3> vector_curve(const Channel& channel, const Piece& piece) {
  return polynomial<glm::dvec3>(channel, 3, 0, locate(channel, 3, piece));
}

Bezier<double> weight_curve(const Channel& channel, size_t target, const Piece& piece) {
  const size_t width = value_width(channel);
  assert(target < width);
  return polynomial<double>(channel, width, target, locate(channel, width, piece));
}

Turn rotation_curve(const Channel& channel, const Piece& piece) {
  assert(channel.property == Property::kRotation);
  const KeyInterval interval = locate(channel, 4, piece);
  if (interval.to == nullptr) return held(load_value<glm::dvec4>(interval.from));
  return is_spline(channel) ? cubic_turn(channel, interval) : linear_turn(interval, piece.pace);
}

bool is_constant(const Channel& channel) {
  const size_t width = value_width(channel);
  const size_t first_value = is_spline(channel) ? width : 0;
  for (size_t at = 0; at < channel.values.size(); at += width) {
    const bool is_tangent = is_spline(channel) && at / width % 3 != 1;
    for (size_t i = 0; i < width; ++i) {
      if (channel.values[at + i] != (is_tangent ? 0 : channel.values[first_value + i])) return false;
    }
  }
  return true;
}

}  // namespace cooker
