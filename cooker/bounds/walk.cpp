#include "bounds/walk.hpp"

#include <unordered_map>

namespace cooker {

Walk make_walk(const Context& context, const Frame& origin, std::span<const Frame> targets) {
  Walk walk{.origin = origin};
  const auto depth = [&](uint32_t node) { return node == kNone ? 0 : context.depths[node]; };
  const auto add = [&](const Walk::Step& step) {
    walk.steps.push_back(step);
    return static_cast<uint32_t>(walk.steps.size() - 1);
  };
  std::unordered_map<uint32_t, uint32_t> step_to = {{origin.node, kNone}};
  uint32_t top = origin.node;  // The origin's highest ancestor so far.
  for (const Frame& target : targets) {
    std::vector<uint32_t> below;
    uint32_t node = target.node;
    while (!step_to.contains(node)) {
      if (depth(node) >= depth(top)) {
        below.push_back(node);
        node = context.scene.nodes[node].parent;
      } else {
        const uint32_t step = add({step_to[top], top, true});
        top = context.scene.nodes[top].parent;
        step_to[top] = step;
      }
    }
    uint32_t step = step_to[node];
    for (; !below.empty(); below.pop_back()) step_to[below.back()] = step = add({step, below.back(), false});
    walk.targets.push_back({step, target});
  }
  return walk;
}

Frame joint_frame(const Skin& skin, uint32_t joint) {
  return {skin.joints[joint], glm::dmat4x3(skin.inverse_binds[joint])};
}

}  // namespace cooker
