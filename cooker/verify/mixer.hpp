// Makes the poses that an engine makes from clips: cross-fades, blend spaces and layers, in trees of several blends.
#pragma once

#include <unordered_map>
#include <vector>

#include "scene/pose.hpp"
#include "verify/dice.hpp"

namespace cooker {

/// Each node against its parent. Both lists have an entry per node.
struct LocalPose {
  std::vector<glm::dmat4> parent_from_node;
  std::vector<std::vector<double>> morph_weights;
};

Pose to_pose(const Scene& scene, const LocalPose& local);

class Mixer {
 public:
  /// `clips` are those to mix, and kNone among them is the rest pose. There must be at least one.
  Mixer(const Scene& scene, std::vector<uint32_t> clips);

  /// Half of the poses put every node through one tree, like a cross-fade. The others mix each node by itself.
  LocalPose mix(Dice& dice) const;

  /// One node, mixed by itself.
  glm::dmat4 mix_transform(uint32_t node, Dice& dice) const;
  std::vector<double> mix_weights(uint32_t node, Dice& dice) const;

 private:
  using Value = std::vector<double>;

  // These take the dice by value: with the same dice, every node and property goes through the same tree.
  glm::dmat4 transform(uint32_t node, Dice translation, Dice rotation, Dice scale) const;
  Value tree(uint32_t node, Property property, Dice dice, int depth) const;
  Value leaf(uint32_t node, Property property, Dice dice) const;

  const Scene& scene_;
  std::vector<uint32_t> clips_;
  std::vector<std::vector<float>> keys_;                                // Per entry of `clips_`.
  std::vector<std::unordered_map<uint64_t, const Channel*>> channels_;  // Likewise, by node and property.
};

/// Turns, moves and scales nodes as no clip does, and sets morph weights anywhere from `low` to `high`.
void disturb(LocalPose& pose, double low, double high, Dice& dice);

}  // namespace cooker
