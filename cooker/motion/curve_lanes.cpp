#include "motion/curve_lanes.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <span>

#include <hwy/cache_control.h>

#include "scene/pose.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/curve_lanes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "motion/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cooker::HWY_NAMESPACE {
namespace {

// Taylor series in x^2. They take the place of the maths library, which has no lanes. For the x given, the first term
// left out is below 2^-58.

// Of atan(x) / x, up to x = tan(pi / 8). Its terms alternate and shrink, so any odd number of them is an upper bound.
constexpr std::array<double, 21> kAtanOverX = [] {
  std::array<double, 21> terms{};
  for (size_t k = 0; k < terms.size(); ++k) terms[k] = (k % 2 == 0 ? 1 : -1) / static_cast<double>(2 * k + 1);
  return terms;
}();

// Of cos(x) if `first` is 0, and of sin(x) / x if it is 1, up to x = pi / 4.
constexpr std::array<double, 9> factorial_series(size_t first) {
  std::array<double, 9> terms = {1};
  for (size_t k = 1; k < terms.size(); ++k)
    terms[k] = -terms[k - 1] / static_cast<double>((2 * k + first - 1) * (2 * k + first));
  return terms;
}
constexpr std::array<double, 9> kCos = factorial_series(0);
constexpr std::array<double, 9> kSinOverX = factorial_series(1);

// By Horner's rule, on the even and the odd terms apart, so that each sum waits on half as many products.
HWY_INLINE Doubles sum_series(std::span<const double> terms, Doubles x_square) {
  assert(terms.size() % 2 == 1);
  const Doubles x_fourth = x_square * x_square;
  Doubles even = all(terms.back());
  Doubles odd = all(0);
  for (size_t k = terms.size() - 1; k > 0; k -= 2) {
    odd = odd * x_fourth + all(terms[k - 1]);
    even = even * x_fourth + all(terms[k - 2]);
  }
  return even + odd * x_square;
}

struct Quaternions {
  Doubles x, y, z, w;
};

HWY_INLINE Quaternions load_quaternions(const std::array<Lanes, 4>& q, size_t at) {
  return {load(q[0], at), load(q[1], at), load(q[2], at), load(q[3], at)};
}
HWY_INLINE void store_quaternions(const Quaternions& value, std::array<Lanes, 4>& q, size_t at) {
  store(value.x, q[0], at);
  store(value.y, q[1], at);
  store(value.z, q[2], at);
  store(value.w, q[3], at);
}
HWY_INLINE Quaternions scaled(const Quaternions& q, Doubles s) { return {q.x * s, q.y * s, q.z * s, q.w * s}; }
HWY_INLINE Quaternions sum(const Quaternions& a, const Quaternions& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
}
HWY_INLINE Quaternions difference(const Quaternions& a, const Quaternions& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w};
}
HWY_INLINE Doubles inner(const Quaternions& a, const Quaternions& b) {
  return (a.x * b.x + a.y * b.y) + (a.z * b.z + a.w * b.w);
}

}  // namespace

// `linear_turn` in curves.cpp, with its names. On entry, `turns.ends` hold the keys on either side of each piece.
void linear_turns(const PieceBlock& block, const KeyLanes& keys, TurnLanes& turns) {
  Lanes is_nlerp;
  Lanes has_gap;  // Slerp stands in for both paces, and the piece is more than the first key.
  for (size_t lane = 0; lane < kLaneCount; ++lane) {
    is_nlerp[lane] = block[lane].pace == Pace::kNlerp ? 1 : 0;
    has_gap[lane] = block[lane].pace == Pace::kEither && keys.u1[lane] > 0 ? 1 : 0;
  }
  // On the keys, h enters only the rates. There five terms, which are at most 2 parts in 100,000 too large, will do.
  const std::span<const double> atan_terms = std::span(kAtanOverX).first(keys.is_on_keys ? 5 : kAtanOverX.size());
  const Doubles one = all(1);
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    const Quaternions from = load_quaternions(turns.ends[0], at);
    const Quaternions to = load_quaternions(turns.ends[1], at);
    const Doubles sign = hn::IfThenElse(inner(from, to) < all(0), all(-1), one);  // The shorter arc.
    const Quaternions a = scaled(from, one / hn::Sqrt(inner(from, from)));
    const Quaternions b = scaled(to, sign / hn::Sqrt(inner(to, to)));
    const Quaternions middle = sum(a, b);
    const Quaternions across = difference(b, a);
    const Doubles two_cos_h = hn::Sqrt(inner(middle, middle));
    const Doubles two_sin_h = hn::Sqrt(inner(across, across));
    const Doubles tan_h = two_sin_h / two_cos_h;
    const Doubles t = two_sin_h / (all(2) + two_cos_h);  // tan(h / 2), where h is at most pi / 4.
    const Doubles atan_over_t = sum_series(atan_terms, t * t);
    const Doubles h = all(2) * t * atan_over_t;
    const auto nlerps = load(is_nlerp, at) > all(0);

    for (size_t end = 0; end < 2; ++end) {
      const Doubles s = all(2) * load(end == 0 ? keys.u0 : keys.u1, at) - one;
      Quaternions rotation = sum(middle, scaled(across, s));
      if (!keys.is_on_keys) {
        // Slerp is middle cos(s h) + across sin(s h) / tan h. As tan h = 2 t / (1 - t^2), h / tan h needs no division.
        const Doubles x_square = s * h * s * h;
        const Doubles of_middle = sum_series(kCos, x_square);
        const Doubles of_across = s * sum_series(kSinOverX, x_square) * atan_over_t * (one - t * t);
        rotation = sum(scaled(middle, hn::IfThenElse(nlerps, one, of_middle)),
                       scaled(across, hn::IfThenElse(nlerps, s, of_across)));
      }
      store_quaternions(rotation, turns.ends[end], at);
    }

    const Doubles key_angle = all(4) * h;
    const Doubles speed = all(4) * hn::IfThenElse(nlerps, tan_h, h) * (load(keys.u1, at) - load(keys.u0, at));
    store(speed, turns.speed, at);
    store(speed * speed * (one + hn::IfThenElseZero(nlerps, hn::Min(tan_h, all(0.325)))), turns.bend, at);
    store(load(has_gap, at) * key_angle * key_angle * key_angle * all(kPaceGap), turns.slack, at);
    store(key_angle, turns.key_angle, at);
  }
}

// `keys_at_ends` are the keys on either side of each piece.
void linear_vectors(const BothEnds<VectorLanes>& keys_at_ends, const KeyLanes& keys, BezierLanes& lines) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    const Vectors from = load(keys_at_ends[0], at);
    const Vectors to = load(keys_at_ends[1], at);
    const Doubles u0 = load(keys.u0, at);
    const Doubles u1 = load(keys.u1, at);
    store(from * (all(1) - u0) + to * u0, lines.points[0], at);
    store(from * (all(1) - u1) + to * u1, lines.points[3], at);
  }
  lines.straight = true;
}

void hold_vector(const glm::dvec3& value, BezierLanes& lanes) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    store(all(value), lanes.points[0], at);
    store(all(value), lanes.points[3], at);
  }
  lanes.straight = true;
}

void hold_rotation(const glm::dquat& q, TurnLanes& lanes) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    for (std::array<Lanes, 4>& end : lanes.ends) store_quaternions({all(q.x), all(q.y), all(q.z), all(q.w)}, end, at);
    for (Lanes* rate : {&lanes.speed, &lanes.bend, &lanes.slack, &lanes.key_angle}) store(all(0), *rate, at);
  }
}

}  // namespace cooker::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cooker {
namespace {

HWY_EXPORT(linear_turns);
HWY_EXPORT(linear_vectors);
HWY_EXPORT(hold_vector);
HWY_EXPORT(hold_rotation);

template <size_t kWidth>
void gather_keys(const Channel& channel, const KeyLanes& keys, BothEnds<std::array<Lanes, kWidth>>& values) {
  assert(value_width(channel) == kWidth);
  for (size_t lane = 0; lane < kLaneCount; ++lane) {
    const float* from = &channel.values[keys.from[lane] * kWidth];
    const float* to = &channel.values[keys.to[lane] * kWidth];
    for (size_t i = 0; i < kWidth; ++i) {
      values[0][i][lane] = from[i];
      values[1][i][lane] = to[i];
    }
  }
  // The next block usually needs the next keys, and a CPU does not foresee that among so many channels.
  for (const size_t ahead : {kLaneCount / 2, kLaneCount})
    hwy::Prefetch(&channel.values[std::min(keys.to.back() + ahead, channel.times.size() - 1) * kWidth]);
}

}  // namespace

KeyLanes locate_keys(const Channel& channel, const PieceBlock& block) {
  KeyLanes keys;
  keys.is_on_keys = true;
  for (size_t lane = 0; lane < kLaneCount; ++lane) {
    const KeySpan span = locate_keys(channel, block[lane]);
    keys.from[lane] = span.from;
    keys.to[lane] = span.to;
    keys.u0[lane] = span.u0;
    keys.u1[lane] = span.u1;
    if (span.u0 != 0 || (span.u1 != 0 && span.u1 != 1)) keys.is_on_keys = false;
  }
  return keys;
}

void set_lane(BezierLanes& lanes, size_t lane, const Bezier<glm::dvec3>& curve) {
  for (size_t point = 0; point < 4; ++point) {
    for (int axis = 0; axis < 3; ++axis) lanes.points[point][axis][lane] = curve.points[point][axis];
  }
  lanes.straight = curve.straight && (lane == 0 || lanes.straight);
}

void set_lane(TurnLanes& lanes, size_t lane, const Turn& turn) {
  for (size_t end = 0; end < 2; ++end) {
    const glm::dquat& q = end == 0 ? turn.start : turn.end;
    const std::array numbers = {q.x, q.y, q.z, q.w};
    for (size_t i = 0; i < 4; ++i) lanes.ends[end][i][lane] = numbers[i];
  }
  lanes.speed[lane] = turn.rates.speed;
  lanes.bend[lane] = turn.rates.bend;
  lanes.slack[lane] = turn.slack;
  lanes.key_angle[lane] = turn.key_angle;
}

void set_lane(WeightLanes& lanes, size_t lane, const Bezier<double>& weight) {
  const Rates rates = weight.rates([](double x) { return std::abs(x); });
  lanes.ends[0][lane] = weight.start();
  lanes.ends[1][lane] = weight.end();
  lanes.rates.size[lane] = rates.size;
  lanes.rates.speed[lane] = rates.speed;
  lanes.rates.bend[lane] = rates.bend;
}

void hold(const glm::dvec3& value, BezierLanes& lanes) { HWY_DYNAMIC_DISPATCH(hold_vector)(value, lanes); }
void hold(const glm::dquat& rotation, TurnLanes& lanes) { HWY_DYNAMIC_DISPATCH(hold_rotation)(rotation, lanes); }

void follow(const Channel& channel, const PieceBlock& block, const KeyLanes& keys, BezierLanes& lanes) {
  if (is_spline(channel)) {
    for (size_t lane = 0; lane < kLaneCount; ++lane) set_lane(lanes, lane, vector_curve(channel, block[lane]));
    return;
  }
  BothEnds<VectorLanes> values;
  gather_keys(channel, keys, values);
  HWY_DYNAMIC_DISPATCH(linear_vectors)(values, keys, lanes);
}

void follow(const Channel& channel, const PieceBlock& block, const KeyLanes& keys, TurnLanes& lanes) {
  if (is_spline(channel)) {
    for (size_t lane = 0; lane < kLaneCount; ++lane) set_lane(lanes, lane, rotation_curve(channel, block[lane]));
    return;
  }
  gather_keys(channel, keys, lanes.ends);
  HWY_DYNAMIC_DISPATCH(linear_turns)(block, keys, lanes);
}

}  // namespace cooker
#endif
