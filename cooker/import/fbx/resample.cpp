#include "import/fbx/resample.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "import/fbx/stretch.hpp"

namespace cooker::fbx {
namespace {

// Far from the half turn at which the shorter arc changes sides.
constexpr double kLongestStepDegrees = 90;

// Any channel may be off by this share of how far it moves. For a translation there is no other measure at hand.
constexpr double kShareOfTravel = 2e-6;

// A linear channel is a third of a spline's size, and is taken if it stays within this share of the tolerance.
constexpr double kShareForLinear = 0.1;

std::vector<const Curve*> curves_of(const Signal& signal, const Take& take) {
  Player trial(take, {});
  signal.play(trial);
  std::sort(trial.played.begin(), trial.played.end(), std::less<>());
  trial.played.erase(std::unique(trial.played.begin(), trial.played.end()), trial.played.end());
  return trial.played;
}

// From bounds on each number's error, the bound that `Channel::error` states.
double combined_error(Property property, const std::vector<double>& errors) {
  double squares = 0, largest = 0;
  for (const double error : errors) {
    squares += error * error;
    largest = std::max(largest, error);
  }
  if (!(squares < HUGE_VAL)) return HUGE_VAL;
  const double distance = std::sqrt(squares);
  if (property == Property::kTranslation) return distance;
  if (property != Property::kRotation) return largest;
  // A point within d of a unit quaternion is at an angle of at most asin d from it, and rotations turn twice as far.
  return distance < 1 ? 2 * std::asin(distance) : HUGE_VAL;
}

double spline_error(Property property, const Stretch& stretch) {
  std::vector<double> errors;
  errors.reserve(stretch.values.size());
  for (const Fit& value : stretch.values) errors.push_back(value.error);
  return combined_error(property, errors);
}

// How far the stretch is from what a linear channel plays between its ends: a line, or for a rotation an arc.
double linear_error(Property property, const Stretch& stretch) {
  Fit of_first = line(1, 0), of_last = line(0, 1);
  if (property == Property::kRotation) {
    double squared_chord = 0;
    for (const Fit& value : stretch.values) squared_chord += std::pow(value.last() - value.first(), 2);
    if (squared_chord > 1) return HUGE_VAL;
    if (const double angle = 2 * std::asin(std::sqrt(squared_chord) / 2); angle > 1e-9) {
      of_first = sine(line(angle, 0)) * (1 / std::sin(angle));
      of_last = sine(line(0, angle)) * (1 / std::sin(angle));
    }
  }
  std::vector<double> errors;
  errors.reserve(stretch.values.size());
  for (const Fit& value : stretch.values)
    errors.push_back(magnitude(value - (of_first * value.first() + of_last * value.last())));
  return combined_error(property, errors);
}

class Resampler {
 public:
  Resampler(const Signal& signal, const Take& take, std::set<double>& clip_times, Budget& budget)
      : signal_(signal), take_(take), clip_times_(clip_times), budget_(budget) {}

  Channel run() {
    std::vector<Played> coarse;
    for (const Span span : spans_between_keys(signal_, take_, budget_)) coarse.push_back(play(span));
    set_tolerance(coarse);
    turns_steadily_ =
        signal_.property == Property::kRotation && signal_.may_take_long_steps &&
        std::all_of(coarse.begin(), coarse.end(), [](const Played& p) { return p.steady_degrees.has_value(); });
    for (Played& played : coarse) refine(std::move(played));

    auto [interpolation, error] = choose_interpolation();
    const std::vector<const Curve*> curves = curves_of(signal_, take_);
    const bool jumps = std::any_of(curves.begin(), curves.end(), [](const Curve* curve) { return curve->jumps; });
    const auto instant = [&](double time) { return play({time, time}).stretch.values; };
    Channel channel = to_channel(signal_.property, interpolation, stretches_, jumps, instant, rounding_);
    channel.error = error <= rounding_ ? 0 : error;
    return channel;
  }

 private:
  struct Played {
    Stretch stretch;
    std::optional<double> steady_degrees;
  };

  Played play(Span span) {
    Player player(take_, span);
    Played played{{span, signal_.play(player)}};
    if (player.steady) played.steady_degrees = player.change;
    budget_.spend(signal_.place, 8 * (played.stretch.values.size() + player.played.size()));
    for (const Fit& value : played.stretch.values) {
      if (!(std::abs(value.first()) + std::abs(value.last()) <= kLargestNumber))
        fail("{}: at {:.6g} s it is not a finite number below {}", signal_.place, span.begin, kLargestNumber);
    }
    return played;
  }

  void set_tolerance(const std::vector<Played>& coarse) {
    double least = HUGE_VAL, largest = 0, travel = 0;
    for (const Played& played : coarse) {
      for (size_t i = 0; i < played.stretch.values.size(); ++i) {
        for (const double u : {-1.0, 0.0, 1.0}) {
          const double value = played.stretch.values[i].at(u);
          least = std::min(least, std::abs(value));
          largest = std::max(largest, std::abs(value));
          travel = std::max(travel, std::abs(value - coarse[0].stretch.values[i].first()));
        }
      }
    }
    rounding_ = 0x1p-24 * largest;
    const double wanted = signal_.property == Property::kScale ? signal_.tolerance * least : signal_.tolerance;
    tolerance_ = std::max({wanted, kShareOfTravel * travel, rounding_, 1e-12});
  }

  // A time that the clip has a key at anyway, if there is one in the middle third of the span.
  double split_time(Span span) {
    const double middle = (span.begin + span.end) / 2;
    const auto above = clip_times_.lower_bound(middle);
    double nearest = above == clip_times_.end() ? HUGE_VAL : *above;
    if (above != clip_times_.begin() && middle - *std::prev(above) < nearest - middle) nearest = *std::prev(above);
    if (std::abs(nearest - middle) <= 0.17 * (span.end - span.begin)) return nearest;
    return *clip_times_.insert(static_cast<float>(middle)).first;
  }

  // Recursion is shallow: a third or more of the span goes at each level, down to a float's step.
  void refine(Played played) {
    const Span span = played.stretch.span;
    const bool good = turns_steadily_ ? played.steady_degrees.value_or(0) <= kLongestStepDegrees
                                      : spline_error(signal_.property, played.stretch) <= tolerance_;
    if (!good && span.end - span.begin > 2 * time_step(span.end)) {
      const double split = split_time(span);
      refine(play({span.begin, split}));
      refine(play({split, span.end}));
      return;
    }
    if (!good) {  // Too short to split, so it is a jump: it holds its first value until the next stretch starts.
      for (Fit& value : played.stretch.values) value = value.first();
    }
    check_limit(signal_.place, stretches_.size() + 2, budget_.limits.keys, "keys");
    stretches_.push_back(std::move(played.stretch));
  }

  std::pair<Interpolation, double> choose_interpolation() const {
    const auto holds = [](const Stretch& stretch) {
      return std::all_of(stretch.values.begin(), stretch.values.end(), [](const Fit& p) { return p.is_constant(); });
    };
    if (std::all_of(stretches_.begin(), stretches_.end(), holds)) return {Interpolation::kStep, 0};
    if (turns_steadily_) return {Interpolation::kLinear, 0};  // That is just what slerp does.

    const double allowed = std::max(kShareForLinear * tolerance_, rounding_);
    double linear = 0, spline = 0;
    for (const Stretch& stretch : stretches_) {
      if (linear <= allowed) linear = std::max(linear, linear_error(signal_.property, stretch));
      spline = std::max(spline, spline_error(signal_.property, stretch));
    }
    return linear <= allowed ? std::pair(Interpolation::kLinear, linear)
                             : std::pair(Interpolation::kCubicSpline, spline);
  }

  const Signal& signal_;
  const Take& take_;
  std::set<double>& clip_times_;
  Budget& budget_;
  double tolerance_ = 0;
  double rounding_ = 0;  // Of the channel's largest number, as a float.
  bool turns_steadily_ = false;
  std::vector<Stretch> stretches_;
};

}  // namespace

bool is_animated(const Signal& signal, const Take& take) { return !curves_of(signal, take).empty(); }

std::vector<Span> spans_between_keys(const Signal& signal, const Take& take, Budget& budget) {
  const double duration = take.window.duration;
  std::vector<double> times = {0, duration};
  for (const Curve* curve : curves_of(signal, take)) {
    budget.spend(signal.place, 1 + curve->segments.size());
    if (!curve->segments.empty()) times.push_back(std::clamp(curve->segments[0].span.begin, 0.0, duration));
    for (const Segment& segment : curve->segments) times.push_back(std::clamp(segment.span.end, 0.0, duration));
  }
  std::sort(times.begin(), times.end());
  std::vector<Span> spans;
  for (size_t i = 1; i < times.size(); ++i) {
    if (times[i] > times[i - 1]) spans.push_back({times[i - 1], times[i]});
  }
  return spans;
}

Channel resample(const Signal& signal, const Take& take, std::set<double>& clip_times, Budget& budget) {
  return Resampler(signal, take, clip_times, budget).run();
}

}  // namespace cooker::fbx
