// Poses that no single clip has, made as a game makes them.
#pragma once

#include "scene/pose.hpp"

namespace gpu {

/// One of the scene's clips at one time.
struct Playing {
  uint32_t clip = 0;
  double time = 0;
};

/// Fades from one clip to another by `share`. Then each node with "head" in its name, in either case, turns about its
/// own Y axis by `head_turn` radians. Morph weights stay at rest.
cooker::Pose cross_fade(const cooker::Scene& scene, const Playing& from, const Playing& to, double share,
                        double head_turn);

}  // namespace gpu
