// Boxes that hold for every blend of a set of clips: for every pose in which each node, by itself, has a translation, a
// rotation, a scale and morph weights that are blends of values that the set's clips take at any times.
//
// node_ranges gathers those values, covers and rotations enclose their blends, and tree_support carries the vertices up
// the tree through those enclosures. Each file has its part of the proof.
#pragma once

#include <span>
#include <vector>

#include "bounds/mesh_job.hpp"

namespace cooker {

/// One box per instance, in scene space. It also covers the margins and the turned joints, but not the padding.
/// `clip_rows` are the set's clips, with 0 for the rest pose; there is at least one. `clip_boxes` has, per instance,
/// the union of those clips' boxes. The result holds that too, and takes its precision from the size of it.
std::vector<CookedBox> blend_boxes(const CookInputs& inputs, std::span<const MeshJob> jobs,
                                   std::span<const uint32_t> clip_rows, std::span<const CookedBox> clip_boxes);

}  // namespace cooker
