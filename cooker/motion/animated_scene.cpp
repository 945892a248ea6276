#include "motion/animated_scene.hpp"

#include <utility>

namespace cooker {

AnimatedScene make_animated_scene(const Scene& scene, Timeline timeline, const Margins& margins) {
  std::vector<bool> is_joint(scene.nodes.size());
  for (const Skin& skin : scene.skins) {
    for (const uint32_t node : skin.joints) is_joint[node] = true;
  }
  return {scene, std::move(timeline), margins, node_depths(scene), std::move(is_joint)};
}

}  // namespace cooker
