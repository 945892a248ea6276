// Narrows what was cooked for a range of morph weights to the weights of one pose.
#pragma once

#include <span>

#include <boundsmith/bounds.hpp>

namespace boundsmith::detail {

/// The palette's morph weights if the mesh can use them, and otherwise none. The functions below need them.
inline std::span<const float> usable_weights(const Mesh& mesh, const Palette& palette) {
  return palette.morph_weights.size() == mesh.morph_target_count ? palette.morph_weights : std::span<const float>();
}

/// Whether the palette has weights, which may be outside the cooked range, for meshlets that cannot follow them.
inline bool outruns_meshlets(const Mesh& mesh, Row row, const Palette& palette) {
  return mesh.live_meshlets.empty() && !usable_weights(mesh, palette).empty() && meshlet_bounds(mesh, row).empty();
}

/// `mesh.joint_boxes[index]` at these weights.
JointBox morphed_joint_box(const Mesh& mesh, size_t index, std::span<const float> weights);

/// `mesh.live_meshlets[index]` at these weights.
LiveMeshlet morphed_meshlet(const Mesh& mesh, size_t index, std::span<const float> weights);

/// What pull and twist must be multiplied by, because weights are beyond the cooked range. 1 if none is.
float weight_excess(const Mesh& mesh, std::span<const float> weights);

}  // namespace boundsmith::detail
