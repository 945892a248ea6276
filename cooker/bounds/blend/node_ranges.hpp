// All that one node can do while the clips of a set are blended.
#pragma once

#include <span>
#include <vector>

#include "bounds/blend/covers.hpp"
#include "bounds/blend/rotations.hpp"
#include "bounds/mesh_job.hpp"

namespace cooker {

/// The node's transform is translation * rotation * turn * scale, each taken from its own set.
struct NodeRange {
  TranslationCover translation;
  RotationSet rotation;
  const RotationSet* turn = nullptr;  ///< What code may add, if anything.
  ScaleCover scale;                   ///< For a node with a matrix, the linear part of that.
};

/// `clip_rows` are the set's clips, with 0 for the rest pose. A clip that lacks a channel adds the rest value.
/// It covers the channels' errors and the angle margin, and leaves `turn` unset.
NodeRange node_range(const AnimatedScene& animated, std::span<const uint32_t> clip_rows, uint32_t node);

/// The morph weights of a node while clips are blended, each perhaps masked to some of the targets.
struct BlendedWeights {
  std::vector<WeightRange> ranges;  ///< Per target.
  /// The most that the weights, all together, are above the low ends of their ranges. It keeps a flipbook, which shows
  /// one target at a time, from being bounded as if it showed them all.
  double budget = 0;
};

/// The node must have morph targets.
BlendedWeights blended_weights(const AnimatedScene& animated, std::span<const uint32_t> clip_rows, uint32_t node);

}  // namespace cooker
