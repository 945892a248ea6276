#include "motion/joint_paths.hpp"

#include <cassert>
#include <unordered_map>

namespace cooker {

// From each target it climbs until it meets a node that already has a path. Whenever the origin's side is the deeper,
// that side climbs instead, so the two meet at their lowest common ancestor.
JointPaths make_joint_paths(const AnimatedScene& animated, const Frame& origin, std::span<const Frame> targets) {
  JointPaths paths{.origin = origin};
  const auto depth = [&](uint32_t node) { return node == kNone ? 0 : animated.depths[node]; };
  const auto add = [&](const JointPaths::Step& step) {
    assert(step.node != kNone);
    paths.steps.push_back(step);
    return static_cast<uint32_t>(paths.steps.size() - 1);
  };
  std::unordered_map<uint32_t, uint32_t> step_to = {{origin.node, kNone}};
  uint32_t top = origin.node;  // The origin's highest ancestor so far.
  for (const Frame& target : targets) {
    std::vector<uint32_t> below;  // The nodes climbed from the target, lowest first.
    uint32_t node = target.node;
    while (!step_to.contains(node)) {
      if (depth(node) >= depth(top)) {
        below.push_back(node);
        node = animated.scene.nodes[node].parent;
      } else {
        const uint32_t step = add({.previous = step_to[top], .node = top, .upward = true});
        top = animated.scene.nodes[top].parent;
        step_to[top] = step;
      }
    }
    uint32_t step = step_to[node];
    while (!below.empty()) {
      step = add({.previous = step, .node = below.back(), .upward = false});
      step_to[below.back()] = step;
      below.pop_back();
    }
    paths.targets.push_back({step, target});
  }
  return paths;
}

Frame joint_frame(const Skin& skin, uint32_t joint) {
  return {skin.joints[joint], glm::dmat4x3(skin.inverse_binds[joint])};
}

}  // namespace cooker
