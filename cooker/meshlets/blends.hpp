// Poses like those that a game makes of a scene's clips. Meshlets and their any-pose bounds are tuned for these;
// nothing that holds depends on them.
#pragma once

#include <vector>

#include "scene/pose.hpp"

namespace cooker {

struct SampledBlends {
  Pose typical;             ///< Each node in the middle of what the clips do with it.
  std::vector<Pose> poses;  ///< Mixes of two instants, with every node turned a little further. Without morph weights.
};

SampledBlends sample_blends(const Scene& scene);

}  // namespace cooker
