#include "cook/loops.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "scene/pose.hpp"

namespace cooker {
namespace {

constexpr float kSeamSeconds = 0x1p-10F;

Channel channel_seam(const Channel& channel) {
  Channel seam{channel.node, channel.property, Interpolation::kLinear, {0, kSeamSeconds}, {}, channel.error};
  const bool holds = channel.interpolation == Interpolation::kStep;
  for (const float time : {channel.times.back(), holds ? channel.times.back() : channel.times.front()}) {
    for (const double number : sample_channel(channel, time)) seam.values.push_back(static_cast<float>(number));
  }
  return seam;
}

// Whether the channel ends on another value than it starts with.
bool has_seam(const Channel& channel) {
  const size_t width = value_width(channel);
  const float* first = &channel.values[value_index(channel, 0) * width];
  const float* last = &channel.values[value_index(channel, channel.times.size() - 1) * width];
  return !std::equal(first, first + width, last);
}

// Adds a key before the first or after the last, and goes straight to it.
void extend(Channel& channel, float time, std::vector<double> value) {
  const bool at_end = time > channel.times.back();
  const float from_time = at_end ? channel.times.back() : channel.times.front();
  const size_t width = value.size();
  std::vector<float> added(value.begin(), value.end());
  if (is_spline(channel)) {
    const std::vector<double> from = sample_channel(channel, from_time);
    const bool far_side = std::inner_product(from.begin(), from.end(), value.begin(), 0.0) < 0;
    const double sign = channel.property == Property::kRotation && far_side ? -1 : 1;
    float* free_tangent = at_end ? &channel.values[channel.values.size() - width] : channel.values.data();
    added.resize(3 * width);
    for (size_t i = 0; i < width; ++i) {
      const auto slope = static_cast<float>((sign * value[i] - from[i]) / (double{time} - from_time));
      free_tangent[i] = added[i] = added[2 * width + i] = slope;
      added[width + i] = static_cast<float>(sign * value[i]);
    }
  }
  channel.times.insert(at_end ? channel.times.end() : channel.times.begin(), time);
  channel.values.insert(at_end ? channel.values.end() : channel.values.begin(), added.begin(), added.end());
}

// The seam lasts from the channel's last key to the loop's end, and on from its start to the first key.
void wrap(Channel& channel, float start, float end) {
  const double after = double{end} - channel.times.back(), before = double{channel.times.front()} - start;
  if (after + before == 0) return;
  const Channel seam = channel_seam(channel);
  const std::vector<double> crossing = sample_channel(seam, kSeamSeconds * after / (after + before));
  if (after > 0) extend(channel, end, crossing);
  if (before > 0) extend(channel, start, crossing);
  if (channel.property != Property::kRotation) return;
  // Cutting the arc in two changes nlerp's pace along it. The old pace and the new are each near slerp's.
  const auto quaternion = [&](size_t at) {
    return glm::normalize(glm::dvec4(seam.values[at], seam.values[at + 1], seam.values[at + 2], seam.values[at + 3]));
  };
  const double angle = 2 * std::acos(std::min(std::abs(glm::dot(quaternion(0), quaternion(4))), 1.0));
  channel.error += 2 * angle * angle * angle * kPaceGap;
}

}  // namespace

Clip seam_of(const Clip& clip) {
  Clip seam{.name = clip.name};
  for (const Channel& channel : clip.channels) seam.channels.push_back(channel_seam(channel));
  return seam;
}

std::optional<Clip> wrapped_by_channel(const Clip& clip) {
  const std::vector<float> keys = key_times(clip);
  const auto has_own_pace = [&](const Channel& channel) {
    const bool starts_late = channel.times.front() > keys.front();
    // A STEP channel that ends early holds its last value, as it does without a loop.
    const bool ends_early = channel.times.back() < keys.back() && channel.interpolation != Interpolation::kStep;
    return (starts_late || ends_early) && has_seam(channel);
  };
  if (std::none_of(clip.channels.begin(), clip.channels.end(), has_own_pace)) return std::nullopt;
  Clip wrapped = clip;
  for (Channel& channel : wrapped.channels) {
    if (has_seam(channel)) wrap(channel, std::min(keys.front(), 0.0F), keys.back());
  }
  return wrapped;
}

}  // namespace cooker
