#include "motion/joint_paths.hpp"

#include <unordered_map>

namespace cooker {

JointPaths make_joint_paths(const AnimatedScene& animated, const Frame& origin, std::span<const Frame> targets) {
  JointPaths paths{.origin = origin};
  const auto depth = [&](uint32_t node) { return node == kNone ? 0 : animated.depths[node]; };
  const auto add = [&](const JointPaths::Step& step) {
    paths.steps.push_back(step);
    return static_cast<uint32_t>(paths.steps.size() - 1);
  };
  std::unordered_map<uint32_t, uint32_t> step_to = {{origin.node, kNone}};
  uint32_t top = origin.node;  // The origin's highest ancestor so far.
  for (const Frame& target : targets) {
    std::vector<uint32_t> below;
    uint32_t node = target.node;
    while (!step_to.contains(node)) {
      if (depth(node) >= depth(top)) {
        below.push_back(node);
        node = animated.scene.nodes[node].parent;
      } else {
        const uint32_t step = add({step_to[top], top, true});
        top = animated.scene.nodes[top].parent;
        step_to[top] = step;
      }
    }
    uint32_t step = step_to[node];
    for (; !below.empty(); below.pop_back()) step_to[below.back()] = step = add({step, below.back(), false});
    paths.targets.push_back({step, target});
  }
  return paths;
}

Frame joint_frame(const Skin& skin, uint32_t joint) {
  return {skin.joints[joint], glm::dmat4x3(skin.inverse_binds[joint])};
}

}  // namespace cooker
