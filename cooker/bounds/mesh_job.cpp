#include "bounds/mesh_job.hpp"

#include <algorithm>
#include <cmath>

#include "motion/curves.hpp"

namespace cooker {

std::vector<std::vector<Frame>> palettes_of(const Scene& scene, const MeshJob& job, uint32_t node) {
  std::vector<std::vector<Frame>> palettes;
  for (const glm::dmat4& copy : scene.nodes[node].copies) palettes.push_back({{node, glm::dmat4x3(copy)}});
  if (!palettes.empty()) return palettes;
  palettes.emplace_back();
  for (const uint32_t joint : job.joints)
    palettes[0].push_back(job.skin == nullptr ? Frame{node} : joint_frame(*job.skin, joint));
  return palettes;
}

std::vector<WeightRange> morph_ranges(const CookInputs& inputs, const MeshJob& job) {
  std::vector<WeightRange> ranges(job.primitive->morph_targets.size(),
                                  {inputs.options.morph_weight_min, inputs.options.morph_weight_max});
  const auto widen = [&](size_t target, double low, double high) {
    ranges[target] = {std::min(ranges[target].low, low), std::max(ranges[target].high, high)};
  };
  const auto widen_by = [&](const Channel& channel) {
    // A spline's control points overshoot it, by less on shorter pieces.
    const int parts = is_spline(channel) ? 8 : 1;
    for (size_t key = 0; key < channel.times.size(); ++key) {
      const double start = channel.times[key], end = channel.times[std::min(key + 1, channel.times.size() - 1)];
      for (int i = 0; i < parts; ++i) {
        const Piece piece = {std::lerp(start, end, 1.0 * i / parts), std::lerp(start, end, (i + 1.0) / parts)};
        for (size_t target = 0; target < ranges.size(); ++target) {
          const Bezier<double> curve = weight_curve(channel, target, piece);
          widen(target, curve.low() - channel.error, curve.high() + channel.error);
        }
      }
    }
  };
  for (size_t i = 0; i < job.nodes.size() && !ranges.empty(); ++i) {
    const std::vector<float>& rest = inputs.scene.nodes[job.nodes[i]].morph_weights;
    for (size_t target = 0; target < ranges.size(); ++target) widen(target, rest[target], rest[target]);
    for (const ChannelsByNode& clip : inputs.timeline.channels) {
      const auto found = clip.find(job.nodes[i]);
      const Channel* channel =
          found == clip.end() ? nullptr : found->second.channels[static_cast<size_t>(Property::kMorphWeights)];
      if (channel != nullptr) widen_by(*channel);
    }
  }
  return ranges;
}

}  // namespace cooker
