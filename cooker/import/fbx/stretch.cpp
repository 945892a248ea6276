#include "import/fbx/stretch.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace cooker::fbx {
namespace {

using Numbers = std::vector<double>;

Numbers each_of(const std::vector<Fit>& values, double (Fit::*number)() const) {
  Numbers numbers;
  numbers.reserve(values.size());
  for (const Fit& value : values) numbers.push_back((value.*number)());
  return numbers;
}

// Keeps times strictly increasing, and each quaternion on the side of the one before.
class KeyList {
 public:
  KeyList(Property property, double rounding) : property_(property), rounding_(rounding) {}

  bool equal(const Numbers& a, const Numbers& b) const {
    const double sign = side(a, b);
    return std::equal(a.begin(), a.end(), b.begin(),
                      [&](double x, double y) { return std::abs(x - sign * y) <= rounding_; });
  }

  // The key that a stretch arrives at, or else (`arriving` is null) that a jump does.
  void add(double time, const Numbers& value, const Stretch* arriving) {
    auto rounded = static_cast<float>(std::max(time, 0.0));
    if (!keys_.empty() && rounded <= keys_.back().time) {
      if (equal(value, keys_.back().value)) return;
      rounded = std::nextafter(keys_.back().time, std::numeric_limits<float>::infinity());
      keys_.back().out.clear();
      arriving = nullptr;
    }
    Entry key{rounded, value};
    if (arriving == nullptr) {
      if (!keys_.empty()) align(key.value, key.value, keys_.back().value);
    } else {
      // The stretch keeps the sign that it left with, however far it turns.
      key.in = each_of(arriving->values, &Fit::last_slope);
      const Numbers start = each_of(arriving->values, &Fit::first);
      Numbers end = each_of(arriving->values, &Fit::last);
      align(key.in, start, keys_.back().value);
      align(end, start, keys_.back().value);
      align(key.value, key.value, end);
    }
    keys_.push_back(std::move(key));
  }

  void leave_by(const Stretch& stretch) {
    Entry& key = keys_.back();
    key.out = each_of(stretch.values, &Fit::first_slope);
    align(key.out, each_of(stretch.values, &Fit::first), key.value);
  }

  Channel channel(Interpolation interpolation) const {
    Channel channel{.property = property_, .interpolation = interpolation};
    const size_t width = keys_[0].value.size();
    const auto append = [&](const Numbers& numbers, double factor) {
      for (size_t i = 0; i < width; ++i) channel.values.push_back(numbers.empty() ? 0 : to_float(numbers[i] * factor));
    };
    // u runs over 2 in the time from key k to the next.
    const auto per_second = [&](size_t k) { return 2 / (static_cast<double>(keys_[k + 1].time) - keys_[k].time); };
    const bool spline = interpolation == Interpolation::kCubicSpline;
    for (size_t k = 0; k < keys_.size(); ++k) {
      if (interpolation == Interpolation::kStep && k > 0 && keys_[k].value == keys_[k - 1].value) continue;
      channel.times.push_back(keys_[k].time);
      if (spline) append(keys_[k].in, k == 0 ? 0 : per_second(k - 1));
      append(keys_[k].value, 1);
      if (spline) append(keys_[k].out, k + 1 == keys_.size() ? 0 : per_second(k));
    }
    return channel;
  }

 private:
  struct Entry {
    float time = 0;
    Numbers value;
    Numbers in, out;  // Slopes by u. Empty for zero.
  };

  // Too large a number becomes infinite, which validation reports.
  static float to_float(double x) {
    return std::abs(x) <= std::numeric_limits<float>::max() ? static_cast<float>(x)
                                                            : std::numeric_limits<float>::infinity();
  }

  double side(const Numbers& a, const Numbers& b) const {
    return property_ == Property::kRotation && std::inner_product(a.begin(), a.end(), b.begin(), 0.0) < 0 ? -1 : 1;
  }

  // Negates `numbers` if that would bring `value` to the side of `target`.
  void align(Numbers& numbers, const Numbers& value, const Numbers& target) const {
    const double sign = side(value, target);
    for (double& x : numbers) x *= sign;
  }

  Property property_;
  double rounding_;
  std::vector<Entry> keys_;
};

// Adds the keys of one instant: one, or more if the value jumps on the way to it or from it. A jump is moved off the
// instant by a step, so that a player whose clock is rounded still gets the instant's own value.
void add_instant(KeyList& keys, double time, const Numbers& value, const Stretch* before, const Stretch* after) {
  const Numbers arrival = before != nullptr ? each_of(before->values, &Fit::last) : value;
  const Numbers departure = after != nullptr ? each_of(after->values, &Fit::first) : value;
  const bool jumps_to = !keys.equal(arrival, value), jumps_from = !keys.equal(value, departure);
  const double rounded = static_cast<float>(time), step = time_step(time);
  if (jumps_to) {
    keys.add(rounded - 2 * step, arrival, before);
    keys.add(rounded - step, value, nullptr);
  }
  if (jumps_from) {
    keys.add(before == nullptr ? rounded : rounded + step, value, jumps_to ? nullptr : before);
    keys.add(rounded + 2 * step, departure, nullptr);
  }
  if (!jumps_to && !jumps_from) keys.add(rounded, value, before);
  if (after != nullptr) keys.leave_by(*after);
}

}  // namespace

double time_step(double time) { return std::ldexp(1.0, std::ilogb(std::max(time, 0x1p-6)) - 23); }

Channel to_channel(Property property, Interpolation interpolation, const std::vector<Stretch>& stretches, bool jumps,
                   const std::function<std::vector<Fit>(double)>& instant, double rounding) {
  KeyList keys(property, rounding);
  const Stretch* before = nullptr;
  for (const Stretch& stretch : stretches) {
    const double time = stretch.span.begin;
    add_instant(keys, time, jumps ? each_of(instant(time), &Fit::first) : each_of(stretch.values, &Fit::first), before,
                &stretch);
    before = &stretch;
  }
  const double end = stretches.empty() ? 0 : stretches.back().span.end;
  add_instant(keys, end, each_of(instant(end), &Fit::first), before, nullptr);
  return keys.channel(interpolation);
}

}  // namespace cooker::fbx
