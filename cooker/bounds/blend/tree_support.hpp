// How far an instance can reach in each direction, while each node above it takes any transform in its range.
#pragma once

#include <span>

#include "bounds/blend/joint_vertices.hpp"
#include "bounds/blend/node_ranges.hpp"
#include "motion/joint_paths.hpp"

namespace cooker {

/// Some of a mesh's vertices, carried by a node: by a joint of its skin, by its own node, or as one copy on that.
struct Attachment {
  Frame frame;
  uint32_t slot;  ///< In the JointVertices.
};

/// A scene-space box around every attachment. `ranges` is indexed by node, and must be set for each node on or above
/// an attachment. `tolerance` is how much each node may add needlessly, in scene units; any value is safe.
WideBox box_around_attachments(const Scene& scene, std::span<const NodeRange> ranges, const JointVertices& vertices,
                               std::span<const Attachment> attachments, double tolerance);

}  // namespace cooker
