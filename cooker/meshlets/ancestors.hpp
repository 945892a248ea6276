#pragma once

#include <span>

#include "scene/scene.hpp"

namespace cooker {

/// The lowest node that is, or is above, both nodes; or kNone. `depths` is what `node_depths` gives.
inline uint32_t common_ancestor(const Scene& scene, std::span<const uint32_t> depths, uint32_t a, uint32_t b) {
  while (a != b && a != kNone && b != kNone) {
    uint32_t& deeper = depths[a] > depths[b] ? a : b;
    deeper = scene.nodes[deeper].parent;
  }
  return a == b ? a : kNone;
}

}  // namespace cooker
