#pragma once

#include <vector>

#include "scene/pose.hpp"

namespace cooker {

/// Poses come in runs of this many, each spread over one clip.
inline constexpr size_t kPosesPerRun = 6;

/// What clustering knows of how a scene moves.
struct SceneMotion {
  const Scene& scene;
  std::vector<Pose> poses;  ///< Any first few runs are a fair sample. Empty if no mesh changes its shape in a clip.
  std::vector<uint32_t> depths;
  /// Per node, the depth of the deepest node from it upwards whose scale can come near zero, or 0.
  std::vector<uint32_t> collapse_depths;
};

SceneMotion sample_motion(const Scene& scene);

}  // namespace cooker
