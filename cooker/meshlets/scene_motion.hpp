#pragma once

#include <vector>

#include "meshlets/blends.hpp"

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
  SampledBlends blends;  ///< Empty if the scene has no skin.
  Pose rest;
  double size = 0;         ///< Roughly, the diagonal of all that the scene draws at rest.
  uint64_t triangles = 0;  ///< In all meshes.
};

SceneMotion sample_motion(const Scene& scene);

/// The size of a primitive on a node over the scene's, but no less than that of a small part of a character.
float share_of_scene(const SceneMotion& motion, const Primitive& primitive, uint32_t node);

}  // namespace cooker
