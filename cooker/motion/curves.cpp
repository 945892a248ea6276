#include "motion/curves.hpp"

#include <cmath>
#include <numbers>

namespace cooker {
namespace {

// The keys on either side of a piece, and the part of the way between them that it covers.
struct KeyInterval {
  const float* from = nullptr;
  const float* to = nullptr;  // Null where the channel holds a value.
  double seconds = 0, u0 = 0, u1 = 0;
};

bool is_cubic(const Channel& channel) { return channel.interpolation == Interpolation::kCubicSpline; }

KeyInterval locate(const Channel& channel, size_t width, const Piece& piece) {
  const std::vector<float>& times = channel.times;
  const auto next = static_cast<size_t>(std::upper_bound(times.begin(), times.end(), piece.start) - times.begin());
  const auto value = [&](size_t key) { return &channel.values[(is_cubic(channel) ? 3 * key + 1 : key) * width]; };
  if (next == 0) return {value(0)};
  if (next == times.size() || channel.interpolation == Interpolation::kStep) return {value(next - 1)};
  const double start = times[next - 1], seconds = times[next] - start;
  // Only a constant channel lets a piece run past its next key.
  return {value(next - 1), value(next), seconds, (piece.start - start) / seconds,
          std::min((piece.end - start) / seconds, 1.0)};
}

template <typename T>
T load(const float* v) {
  if constexpr (std::is_same_v<T, double>) {
    return *v;
  } else if constexpr (T::length() == 3) {
    return {v[0], v[1], v[2]};
  } else {
    return {v[0], v[1], v[2], v[3]};
  }
}

template <typename T>
T lerp(const T& a, const T& b, double u) {
  return (1 - u) * a + u * b;
}

template <typename T>
Bezier<T> polynomial(const Channel& channel, size_t width, size_t offset, const KeyInterval& interval) {
  const T a = load<T>(interval.from + offset);
  if (interval.to == nullptr) return Bezier<T>::constant(a);
  const T d = load<T>(interval.to + offset);
  if (!is_cubic(channel)) {
    const T start = lerp(a, d, interval.u0), end = lerp(a, d, interval.u1);
    return {{start, lerp(start, end, 1.0 / 3), lerp(start, end, 2.0 / 3), end}};
  }
  const T b = a + interval.seconds / 3 * load<T>(interval.from + width + offset);
  const T c = d - interval.seconds / 3 * load<T>(interval.to - width + offset);
  // The control points of a part of a Bezier curve are values of its blossom.
  const auto blossom = [&](double u, double v, double w) {
    const T middle = lerp(b, c, u);
    return lerp(lerp(lerp(a, b, u), middle, v), lerp(middle, lerp(c, d, u), v), w);
  };
  const double u0 = interval.u0, u1 = interval.u1;
  return {{blossom(u0, u0, u0), blossom(u0, u0, u1), blossom(u0, u1, u1), blossom(u1, u1, u1)}, false};
}

glm::dquat to_rotation(const glm::dvec4& q) { return glm::normalize(glm::dquat(q.w, q.x, q.y, q.z)); }

Turn held(const glm::dvec4& q) { return {to_rotation(q), to_rotation(q)}; }

// Slerp and nlerp follow one arc. With h a quarter of its angle and s running from -1 to 1, slerp has turned 2 s h
// from the middle, and nlerp 2 atan(s tan h).
Turn linear_turn(const KeyInterval& interval, Pace pace) {
  const glm::dvec4 from = load<glm::dvec4>(interval.from), to = load<glm::dvec4>(interval.to);
  const glm::dvec4 a = glm::normalize(from), b = glm::normalize(glm::dot(from, to) < 0 ? -to : to);
  const glm::dvec4 middle = a + b, across = b - a;
  const double tan_h = glm::length(across) / glm::length(middle);
  if (tan_h == 0) return held(a);
  const double h = std::atan(tan_h), share = interval.u1 - interval.u0;
  const auto at = [&](double u) {
    const double s = 2 * u - 1;
    return to_rotation(middle + (pace == Pace::kNlerp || std::abs(s) == 1 ? s : std::tan(s * h) / tan_h) * across);
  };
  Turn turn = {at(interval.u0), at(interval.u1)};
  turn.key_angle = 4 * h;
  if (pace == Pace::kNlerp) {
    // The angle's second derivative is 16 tan^2 h times x / (1 + x^2)^2, which is below both |x| and 0.325.
    const double speed = 4 * tan_h * share;
    turn.rates = {1, speed, speed * speed * (1 + std::min(tan_h, 0.325))};
  } else {
    const double speed = turn.key_angle * share;
    turn.rates = {1, speed, speed * speed};
  }
  // The two paces are never more than angle^3 / 200 radians apart, for angles up to a half turn.
  if (pace == Pace::kEither && (share > 0 || interval.u0 > 0))
    turn.slack = turn.key_angle * turn.key_angle * turn.key_angle / 200;
  return turn;
}

// The rotation of p / |p| has angular velocity w = 2 Im(p' conj p) / |p|^2. So |w| <= 2 |p'| / |p|,
// |w'| <= 2 |p''| / |p| + 2 |p'|^2 / |p|^2, and the matrix's second derivative is at most |w|^2 + |w'|.
Turn cubic_turn(const Channel& channel, const KeyInterval& interval) {
  const glm::dvec4 from = load<glm::dvec4>(interval.from), zero(0);
  if (from == -load<glm::dvec4>(interval.to) && load<glm::dvec4>(interval.from + 4) == zero &&
      load<glm::dvec4>(interval.to - 4) == zero) {
    return held(from);  // Every point of this curve is a multiple of one quaternion.
  }
  const Bezier<glm::dvec4> p = polynomial<glm::dvec4>(channel, 4, 0, interval);
  Turn turn = {.start = to_rotation(p.start()), .end = to_rotation(p.end()), .is_arc = false};
  const glm::dvec4 direction = p.points[0] + p.points[1] + p.points[2] + p.points[3];
  double least = HUGE_VAL;  // |p| is at least its shadow on any unit vector.
  for (const glm::dvec4& point : p.points) least = std::min(least, glm::dot(point, direction));
  least /= glm::length(direction);
  const Rates rates = p.rates([](const glm::dvec4& v) { return glm::length(v); });
  const double speed = rates.speed / least;
  turn.rates = {1, 2 * speed, 6 * speed * speed + 2 * rates.bend / least};
  // Near zero, where rounding decides what the quaternion is, all that is known is that two rotations differ by at
  // most 2.
  constexpr double kPi = std::numbers::pi;
  const double scale = glm::length(from) + glm::length(load<glm::dvec4>(interval.to));
  if (!(least > 1e-9 * scale && turn.rates.bend < 16 + kPi * kPi)) {
    turn.rates = {1, kPi, kPi * kPi};
    turn.slack = 2;
  } else {
    turn.slack = 0x1p-48 * scale / least;
  }
  return turn;
}

}  // namespace

Bezier<glm::dvec3> vector_curve(const Channel& channel, const Piece& piece) {
  return polynomial<glm::dvec3>(channel, 3, 0, locate(channel, 3, piece));
}

Bezier<double> weight_curve(const Channel& channel, size_t target, const Piece& piece) {
  const size_t width = value_width(channel);
  return polynomial<double>(channel, width, target, locate(channel, width, piece));
}

Turn rotation_curve(const Channel& channel, const Piece& piece) {
  const KeyInterval interval = locate(channel, 4, piece);
  if (interval.to == nullptr) return held(load<glm::dvec4>(interval.from));
  return is_cubic(channel) ? cubic_turn(channel, interval) : linear_turn(interval, piece.pace);
}

bool is_constant(const Channel& channel) {
  const size_t width = value_width(channel);
  for (size_t i = 0; i < channel.values.size(); ++i) {
    const bool tangent = is_cubic(channel) && i / width % 3 != 1;
    if (channel.values[i] != (tangent ? 0 : channel.values[(is_cubic(channel) ? width : 0) + i % width])) return false;
  }
  return true;
}

}  // namespace cooker
