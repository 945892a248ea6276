#include "import/fbx/curve.hpp"

#include <algorithm>
#include <cmath>

#include "import/fbx/keys.hpp"

namespace cooker::fbx {
namespace {

Segment straight_segment(Span span, double first, double last) {
  return {.span = span, .key = first, .values = {first, first, last, last}};
}

Segment segment_between(const Key& from, const Key& to) {
  const Span span = {from.time, to.time};
  Segment segment = straight_segment(span, from.value, to.value);
  if (from.mode == Key::Mode::kHold) segment.values.fill(from.value);
  if (from.mode == Key::Mode::kHoldNext) segment.values.fill(to.value);
  if (from.mode != Key::Mode::kCubic) return segment;

  const double duration = span.end - span.begin;
  segment.values[1] += from.out.slope * from.out.weight * duration;
  segment.values[2] -= to.in.slope * to.in.weight * duration;
  segment.weights = {from.out.weight, to.in.weight};
  // With handles of a third, time is linear in the Bézier parameter.
  const auto is_third = [](double weight) { return weight == 1.0 / 3; };
  segment.shape =
      is_third(from.out.weight) && is_third(to.in.weight) ? Segment::Shape::kCubic : Segment::Shape::kWeighted;
  return segment;
}

// How a curve goes on before its first key or after its last.
struct Extrapolation {
  int64_t mode = 'C';  // Constant, Keep the slope, Repeat, Mirror, or repeat and Add up.
  double count = 0;    // Of repeats. It may be infinite.
};

Extrapolation read_extrapolation(const Record& record) {
  const Record& repeats = record["Repetition"];
  return {record["Type"].integer(), repeats.exists() && repeats.real() >= 0 ? repeats.real() : HUGE_VAL};
}

// Copy `n` of a curve's own segments, which are copy 0; those before it are negative. Returns its closing value.
double append_copy(const Curve& own, int64_t mode, double n, std::vector<Segment>& segments) {
  const double begin = own.segments.front().span.begin, end = own.segments.back().span.end;
  const double first = own.segments.front().key;
  const double shift = n * (end - begin), rise = mode == 'A' ? n * (own.last - first) : 0;
  const bool mirrored = mode == 'M' && std::fmod(n, 2) != 0;
  for (size_t i = 0; i < own.segments.size(); ++i) {
    const size_t source = mirrored ? own.segments.size() - 1 - i : i;
    Segment segment = own.segments[source];
    if (mirrored) {
      segment.key = source + 1 < own.segments.size() ? own.segments[source + 1].key : own.last;
      segment.span = {begin + end - segment.span.end, begin + end - segment.span.begin};
      std::reverse(segment.values.begin(), segment.values.end());
      std::reverse(segment.weights.begin(), segment.weights.end());
    }
    segment.span = {segments.empty() ? segment.span.begin + shift : segments.back().span.end, segment.span.end + shift};
    segment.key += rise;
    for (double& value : segment.values) value += rise;
    if (segment.span.end > segment.span.begin) segments.push_back(segment);
  }
  return (mirrored ? first : own.last) + rise;
}

Curve extrapolated(const Curve& own, const std::vector<Key>& keys, const Object& source, double duration,
                   Budget& budget) {
  const Extrapolation before = read_extrapolation(source.record["Pre-Extrapolation"]);
  const Extrapolation after = read_extrapolation(source.record["Post-Extrapolation"]);
  const Key &first = keys.front(), &last = keys.back();
  const double period = last.time - first.time;
  // One more than fills the gap, so that a copy that starts at the very end of the window is there too.
  const auto copies = [&](const Extrapolation& rule, double gap) {
    const bool repeats = rule.mode == 'R' || rule.mode == 'M' || rule.mode == 'A';
    return repeats && gap > 0 ? std::min(rule.count, std::floor(gap / period) + 2) : 0;
  };
  const double earlier = copies(before, first.time), later = copies(after, duration - last.time);
  const auto count =
      static_cast<uint64_t>(std::min((earlier + later) * static_cast<double>(own.segments.size()), 1e15));
  if (count > 0) {
    check_limit(source.place(), count, budget.limits.keys, "repeated keys");
    budget.spend(source.place(), 16 * count);
  }

  Curve curve;
  if (before.mode == 'K' && first.time > 0)
    curve.segments.push_back(
        straight_segment({0, first.time}, first.value - first.out.slope * first.time, first.value));
  for (auto n = static_cast<int64_t>(-earlier); n <= static_cast<int64_t>(later); ++n) {
    const size_t start = curve.segments.size();
    const double closing = append_copy(own, n < 0 ? before.mode : after.mode, static_cast<double>(n), curve.segments);
    if (n == 1 && start < curve.segments.size()) curve.segments[start].key = own.last;  // The last key itself.
    curve.last = closing;
  }
  if (after.mode == 'K' && last.time < duration && !curve.segments.empty()) {
    curve.last = last.value + last.in.slope * (duration - last.time);
    curve.segments.push_back(straight_segment({curve.segments.back().span.end, duration}, last.value, curve.last));
  }
  return curve;
}

// The parameter at which an increasing cubic has this value.
double solve_increasing(const Fit& cubic, double value) {
  if (value <= -1 || value >= 1) return std::clamp(value, -1.0, 1.0);
  double low = -1, high = 1;
  for (int step = 0; step < 54; ++step) {
    const double middle = (low + high) / 2;
    (cubic.at(middle) < value ? low : high) = middle;
  }
  return (low + high) / 2;
}

// Time x and value y are both cubics in a parameter s, so y is no cubic in x. One is fitted to it, and what is left,
// y(s) - fit(x(s)), is a polynomial in s that can be bounded. `first` and `last` are times, from -1 to 1 over the
// segment.
Fit weighted_over(const Segment& segment, double first, double last) {
  const Fit x = bezier({-1, 2 * segment.weights[0] - 1, 1 - 2 * segment.weights[1], 1}), y = bezier(segment.values);
  const double s_first = solve_increasing(x, first), s_last = solve_increasing(x, last);
  if (first == last || y.is_constant()) return y.at(s_first);
  const Fit time = line(first, last), s = line(s_first, s_last);
  Fit fit = cubic_through(
      {y.at(s_first), y.at(solve_increasing(x, time.at(-0.5))), y.at(solve_increasing(x, time.at(0.5))), y.at(s_last)});
  const Fit u = (substitute(x, s) - time.c[0]) * (1 / time.c[1]);
  fit.error = magnitude(substitute(y, s) - substitute(fit, u));
  return fit;
}

}  // namespace

double Window::seconds(int64_t tick) const {
  // In unsigned numbers the difference is exact and cannot overflow.
  const auto [low, high] = std::minmax(tick, first_tick);
  const auto ticks = static_cast<double>(static_cast<uint64_t>(high) - static_cast<uint64_t>(low));
  return (tick < first_tick ? -ticks : ticks) / ticks_per_second;
}

Curve read_curve(const Document& document, const Object& source, const Window& window, double otherwise,
                 Budget& budget) {
  const std::vector<Key> keys = read_keys(document, source, window, budget);
  Curve curve{.last = keys.empty() ? otherwise : keys.back().value};
  for (size_t k = 1; k < keys.size(); ++k) {
    if (keys[k].time > keys[k - 1].time) curve.segments.push_back(segment_between(keys[k - 1], keys[k]));
  }
  const auto is_flat = [&](const Segment& segment) {
    return segment.key == curve.last &&
           std::all_of(segment.values.begin(), segment.values.end(), [&](double y) { return y == curve.last; });
  };
  if (std::all_of(curve.segments.begin(), curve.segments.end(), is_flat)) return {.last = curve.last};

  curve = extrapolated(curve, keys, source, window.duration, budget);
  curve.estimated = std::any_of(keys.begin(), keys.end(), [](const Key& key) { return key.estimated; });
  for (size_t i = 0; i < curve.segments.size(); ++i) {
    const Segment& segment = curve.segments[i];
    const double next = i + 1 < curve.segments.size() ? curve.segments[i + 1].key : curve.last;
    curve.jumps |= segment.key != segment.values[0] || segment.values[3] != next;
  }
  return curve;
}

Fit curve_over(const Curve& curve, Span span) {
  const auto segment = std::upper_bound(curve.segments.begin(), curve.segments.end(), span.begin,
                                        [](double time, const Segment& s) { return time < s.span.end; });
  if (segment == curve.segments.end()) return curve.last;
  if (span.end <= segment->span.begin) return segment->key;
  const auto position = [&](double time) {
    return 2 * (time - segment->span.begin) / (segment->span.end - segment->span.begin) - 1;
  };
  const double first = position(span.begin), last = position(span.end);
  if (segment->shape == Segment::Shape::kWeighted) return weighted_over(*segment, first, last);
  const bool straight = segment->shape == Segment::Shape::kLine;
  return substitute(straight ? line(segment->values[0], segment->values[3]) : bezier(segment->values),
                    line(first, last));
}

}  // namespace cooker::fbx
