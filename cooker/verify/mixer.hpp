// Makes the poses that an engine makes from clips: cross-fades, blend spaces and layers, in trees of several blends.
#pragma once

#include <unordered_map>
#include <vector>

#include "scene/pose.hpp"
#include "verify/dice.hpp"

namespace cooker {

struct MixedNode {
  Transform blended;
  glm::dquat turn{1, 0, 0, 0};  ///< What code adds after blending.
};

/// Each node against its parent. Each list has an entry per node.
struct LocalPose {
  std::vector<MixedNode> mixed;  ///< What the matrices were made from.
  std::vector<glm::dmat4> parent_from_node;
  std::vector<std::vector<double>> morph_weights;
};

Pose to_pose(const Scene& scene, const LocalPose& local);

class Mixer {
 public:
  /// `clips` are those to mix, and kNone among them is the rest pose. There must be at least one.
  /// `turns` is empty, or says by how many radians each node may then be turned.
  Mixer(const Scene& scene, std::vector<uint32_t> clips, std::vector<double> turns = {});

  /// Half of the poses put every node through one tree, like a cross-fade. The others mix each node by itself.
  LocalPose mix(Dice& dice) const;

  /// Mixes one part of one node anew: its translation, its rotation, its scale or its turn.
  void remix(uint32_t node, MixedNode& mixed, Dice& dice) const;
  std::vector<double> mix_weights(uint32_t node, Dice& dice) const;

  glm::dmat4 parent_from_node(uint32_t node, const MixedNode& mixed) const;

 private:
  using Value = std::vector<double>;

  glm::dquat turn(uint32_t node, Dice& dice) const;
  // These take the dice by value: with the same dice, every node and property goes through the same tree.
  Value tree(uint32_t node, Property property, Dice dice, int depth) const;
  Value leaf(uint32_t node, Property property, Dice dice) const;

  const Scene& scene_;
  std::vector<double> turns_;
  std::vector<uint32_t> clips_;
  std::vector<std::vector<float>> keys_;                                // Per entry of `clips_`.
  std::vector<std::unordered_map<uint64_t, const Channel*>> channels_;  // Likewise, by node and property.
};

/// Turns, moves and scales nodes as no clip does, and sets morph weights anywhere from `low` to `high`.
void disturb(LocalPose& pose, double low, double high, Dice& dice);

}  // namespace cooker
