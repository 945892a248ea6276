#include "bounds/blend/node_ranges.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "motion/curves.hpp"

namespace cooker {
namespace {

// The channels that the clips of a set have for one property of one node.
struct Sources {
  std::vector<const Channel*> channels;
  bool has_rest = false;  // Some clip has none.
  double error = 0;       // The largest of any.
};

std::array<Sources, 4> sources_of(const AnimatedScene& animated, std::span<const uint32_t> clip_rows, uint32_t node) {
  std::array<Sources, 4> by_property;
  for (const uint32_t row : clip_rows) {
    const ChannelsByNode& clip = animated.timeline.channels[row];
    const auto found = clip.find(node);
    for (size_t property = 0; property < by_property.size(); ++property) {
      Sources& sources = by_property[property];
      const Channel* channel = found == clip.end() ? nullptr : found->second.channels[property];
      sources.has_rest = sources.has_rest || channel == nullptr;
      if (channel == nullptr) continue;
      sources.channels.push_back(channel);
      sources.error = std::max(sources.error, channel->error);
    }
  }
  return by_property;
}

// Calls `visit` with the points of one hull after another, such that every value of the channel is a blend of keys or
// lies in one hull. A key is a hull of one point. A spline's interval gives the control points of its two halves, which
// overshoot it far less than its own do. `offset` chooses among the numbers of a value.
template <typename T, typename Visit>
void for_each_hull(const Channel& channel, size_t offset, Visit visit) {
  const size_t width = value_width(channel);
  const auto number = [&](size_t index) { return load_value<T>(&channel.values[index * width + offset]); };
  for (size_t key = 0; key < channel.times.size(); ++key) {
    const T a = number(value_index(channel, key));
    if (!is_spline(channel) || key + 1 == channel.times.size()) {
      visit(std::span<const T>(&a, 1));
      continue;
    }
    const double third = (double{channel.times[key + 1]} - channel.times[key]) / 3;
    const T d = number(3 * key + 4);
    const T b = a + third * number(3 * key + 2);
    const T c = d - third * number(3 * key + 3);
    // The point where the halves meet is the mean of its two neighbours, so it adds nothing to the hull.
    const std::array<T, 6> points = {a, (a + b) / 2.0, (a + 2.0 * b + c) / 4.0, (b + 2.0 * c + d) / 4.0, (c + d) / 2.0,
                                     d};
    visit(std::span<const T>(points));
  }
}

std::vector<glm::dvec3> vector_values(const Sources& sources, const glm::dvec3& rest) {
  std::vector<glm::dvec3> values;
  if (sources.has_rest) values.push_back(rest);
  for (const Channel* channel : sources.channels) {
    for_each_hull<glm::dvec3>(*channel, 0, [&](std::span<const glm::dvec3> hull) {
      for (const glm::dvec3& point : hull) {
        if (values.empty() || point != values.back()) values.push_back(point);
      }
    });
  }
  return values;
}

// If any choice of signs gives every pair a positive product, then bringing each to the side of the first does.
// A spline is not blended along the shorter arc, so all of a hull get the one sign. Its values are then blends of the
// hull like any others, unless two of its points are half a turn apart, and that allows every rotation.
RotationSet rotation_set(const Sources& sources, const glm::dquat& rest, double margin) {
  std::vector<glm::dquat> values;
  if (sources.has_rest) values.push_back(rest);
  bool is_wild = false;
  for (const Channel* channel : sources.channels) {
    for_each_hull<glm::dvec4>(*channel, 0, [&](std::span<const glm::dvec4> hull) {
      const auto to_quaternion = [](const glm::dvec4& v) { return glm::dquat(v.w, v.x, v.y, v.z); };
      const double sign = values.empty() || glm::dot(values[0], to_quaternion(hull[0])) >= 0 ? 1 : -1;
      const double ends = glm::dot(hull.front(), hull.front()) + glm::dot(hull.back(), hull.back());
      for (const glm::dvec4& point : hull) {
        const double square = glm::dot(point, point);
        // Near zero, rounding decides which rotation a point is.
        const auto is_opposed = [&](const glm::dvec4& other) { return glm::dot(point, other) < 1e-6 * ends; };
        is_wild = is_wild || std::any_of(hull.begin(), hull.end(), is_opposed);
        const glm::dquat value = to_quaternion(point) * (sign / std::sqrt(square));
        if (values.empty() || value != values.back()) values.push_back(value);
      }
    });
  }
  return is_wild ? RotationSet() : blended_rotations(values, sources.error + margin);
}

}  // namespace

NodeRange node_range(const AnimatedScene& animated, std::span<const uint32_t> clip_rows, uint32_t node) {
  const Node& source = animated.scene.nodes[node];
  const auto [translation, rotation, scale, weights] = sources_of(animated, clip_rows, node);
  const bool is_animated = !translation.channels.empty() || !rotation.channels.empty() || !scale.channels.empty();
  // The margin counts as an error of the clips, since an engine compresses them before it blends them.
  const double margin = is_animated || animated.is_joint[node] ? animated.margins.angle : 0;
  if (source.matrix) {
    const glm::dvec3 origin((*source.matrix)[3]);
    const glm::dquat unturned(1, 0, 0, 0);
    return {.translation = cover_translations({&origin, 1}, 0),
            .rotation = blended_rotations({&unturned, 1}, margin),
            .scale = cover_map(glm::dmat3(*source.matrix))};
  }
  return {.translation = cover_translations(vector_values(translation, source.rest.translation), translation.error),
          .rotation = rotation_set(rotation, source.rest.rotation, margin),
          .scale = cover_scales(vector_values(scale, source.rest.scale), scale.error)};
}

BlendedWeights blended_weights(const AnimatedScene& animated, std::span<const uint32_t> clip_rows, uint32_t node) {
  const std::vector<float>& rest = animated.scene.nodes[node].morph_weights;
  const Sources sources = sources_of(animated, clip_rows, node)[static_cast<size_t>(Property::kMorphWeights)];
  BlendedWeights weights{.ranges = std::vector<WeightRange>(rest.size(), {HUGE_VAL, -HUGE_VAL})};
  const auto include = [&](size_t target, double weight, double error) {
    WeightRange& range = weights.ranges[target];
    range = {std::min(range.low, weight - error), std::max(range.high, weight + error)};
  };
  std::vector<double> largest_sums;  // Of the weights at any one time: for the rest pose, and for each channel.
  if (sources.has_rest) {
    for (size_t target = 0; target < rest.size(); ++target) include(target, rest[target], 0);
    largest_sums.push_back(std::accumulate(rest.begin(), rest.end(), 0.0));
  }
  for (const Channel* channel : sources.channels) {
    std::vector<double> sums;  // Per key or control point.
    for (size_t target = 0; target < rest.size(); ++target) {
      size_t point = 0;
      for_each_hull<double>(*channel, target, [&](std::span<const double> hull) {
        for (const double weight : hull) {
          include(target, weight, channel->error);
          if (target == 0) sums.push_back(0);
          sums[point++] += weight + channel->error;
        }
      });
    }
    largest_sums.push_back(*std::max_element(sums.begin(), sums.end()));
  }
  // A blended weight is no farther above its low end than the clips' own are, added up. That holds with any masks.
  double lows = 0;
  for (const WeightRange& range : weights.ranges) lows += range.low;
  for (const double sum : largest_sums) weights.budget += sum - lows + 1e-9 * (std::abs(sum) + std::abs(lows));
  return weights;
}

}  // namespace cooker
