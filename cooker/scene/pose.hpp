// Plays a scene as glTF 2.0 defines it, in double precision.
#pragma once

#include <span>
#include <vector>

#include "scene/scene.hpp"

namespace cooker {

/// How an engine plays LINEAR rotations. Both take the shorter arc.
enum class RotationBlend : uint8_t { kSlerp, kNlerp };

/// Slerp and nlerp are at most this times the cube of the keys' angle apart, in radians.
inline constexpr double kPaceGap = 1.0 / 200;

/// The scene at one instant. Both lists have an entry per node.
struct Pose {
  std::vector<glm::dmat4> scene_from_node;
  std::vector<std::vector<double>> morph_weights;
};

glm::dmat4 to_matrix(const Transform& transform);

/// The channel's value at `time`. It holds its first key before it, and its last key after.
std::vector<double> sample_channel(const Channel& channel, double time, RotationBlend blend = RotationBlend::kSlerp);

/// What the clip does not animate stays at rest, so an empty Clip gives the rest pose.
Pose sample_pose(const Scene& scene, const Clip& clip, double time, RotationBlend blend = RotationBlend::kSlerp);

/// The skinning matrices of a primitive on a node: one per joint of its skin, or else the node's own matrix.
std::vector<glm::dmat4> palette_of(const Scene& scene, const Pose& pose, uint32_t node, const Primitive& primitive);

/// Where the palette and the morph weights put a vertex. A palette of one moves the primitive rigidly.
glm::dvec3 skin_vertex(const Primitive& primitive, uint32_t vertex, std::span<const glm::dmat4> palette,
                       std::span<const double> morph_weights);

/// `skin_vertex` for every vertex.
std::vector<glm::dvec3> skin_vertices(const Primitive& primitive, std::span<const glm::dmat4> palette,
                                      std::span<const double> morph_weights);

}  // namespace cooker
