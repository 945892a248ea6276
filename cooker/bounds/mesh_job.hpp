#pragma once

#include <vector>

#include "bounds/cook_inputs.hpp"
#include "bounds/vertex_cluster.hpp"
#include "meshlets/meshlets.hpp"
#include "meshlets/typical_space.hpp"
#include "motion/joint_paths.hpp"

namespace cooker {

/// One primitive under one skin, on its way to becoming a CookedMesh.
struct MeshJob {
  const Primitive* primitive = nullptr;
  const Skin* skin = nullptr;       ///< Null for a palette of one.
  std::vector<uint32_t> nodes;      ///< Those that draw it.
  std::vector<uint32_t> instances;  ///< One for each of them.
  std::vector<Meshlet> meshlets;    ///< Empty for points and lines, and with `boxes_only`.
  TypicalSpace typical;             ///< Likewise.
  /// Together they hold every vertex in use. Where there are meshlets, each has one, in the same order.
  std::vector<VertexCluster> clusters;
  std::vector<uint32_t> joints;  ///< The palette indices in use, increasing.
  double padding = 0;            ///< The options' padding, as a distance in mesh space.
};

/// For each copy that the node draws, the frames that carry it: one per entry of `job.joints`.
std::vector<std::vector<Frame>> palettes_of(const Scene& scene, const MeshJob& job, uint32_t node);

struct WeightRange {
  double low, high;
};

/// Per morph target, the options' range of weights, widened to all that the job's nodes take at rest or in a clip.
std::vector<WeightRange> morph_ranges(const CookInputs& inputs, const MeshJob& job);

}  // namespace cooker
