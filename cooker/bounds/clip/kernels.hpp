// The chord method's inner loops, over the vertices and faces of one cluster during a block of pieces.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "bounds/clip/faces.hpp"
#include "bounds/clip/pads.hpp"
#include "geometry/shapes.hpp"

namespace cooker {

using PointLanes = BothEnds<VectorLanes>;

/// One version of the edges' Pads, for each piece of a block.
struct EdgePadLanes {
  Lanes per_length, per_weight_change, per_morph_change, per_edge;
};

struct ConeQuery {
  std::span<const PointLanes> points;
  std::span<const Face> faces;
  glm::dvec3 axis;         ///< Unit length.
  double least_normal;     ///< A face is exempt while its normal is shorter than this.
  double known_cotangent;  ///< Above zero. A face that keeps within this cone, or one in `seen`, is left out.
  const EdgePadLanes& pads;
};

/// The cotangent of a normal is its length along the axis over its distance from the axis. The faces that were left out
/// are covered only by the least of `bound`, `seen` and `known_cotangent`.
struct ConeLanes {
  Lanes seen;   ///< The least cotangent at either end.
  Lanes bound;  ///< No cotangent is less, at any time in the piece.
};

struct BoxLanes {
  VectorLanes low, high;
};

/// The joint keeps a vertex that is r from a point within `linear.size * r + extra` of that point's chord.
struct JointReach {
  const BoundedAffine* joint;
  Lanes extra;  ///< The vertex's pad, and how far its morphs can move it.
};

/// Morphs and skins the listed vertices, into the same places in `points`.
void place_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const ClusterMotion& motion,
                    std::span<PointLanes> points);

/// The same for half of the work, where each piece starts in the pose that the one before it ends in. `last_ends` has
/// each vertex at the end of the previous block, and is moved on to the end of this one.
void place_next_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const ClusterMotion& motion,
                         std::span<glm::dvec3> last_ends, std::span<PointLanes> points);

/// For vertices that this joint alone moves, without morphs. Sets `corners` to two points that have the same box as
/// those, placed at both ends: its low corner, and then its high one.
void place_rigid_box(const VertexCluster& cluster, std::span<const uint32_t> vertices, const BoundedAffine& joint,
                     PointLanes& corners);

/// The largest distance of any listed point from `center`.
Lanes farthest_distance(std::span<const PointLanes> points, std::span<const uint32_t> vertices,
                        const glm::dvec3& center);

/// Widens `boxes` to hold the listed points and their pads, and returns the box around the points of all lanes. Where a
/// pad is infinite, so are those boxes.
WideBox widen_boxes(std::span<const PointLanes> points, std::span<const uint32_t> vertices,
                    const Allowance<Lanes>& pads, Allowance<BoxLanes>& boxes);

/// Whether the box holds, throughout the block, every vertex in the sphere that only the joints in `slots` move.
bool stays_inside(const CookedSphere& sphere, std::span<const uint32_t> slots, std::span<const JointReach> joints,
                  const WideBox& box);

/// Also lowers each face's entry in `face_bounds` to its own least bound.
ConeLanes cone_cotangents(const ConeQuery& query, std::span<double> face_bounds);

/// The instruction set that the kernels run on here, such as "AVX2".
const char* simd_target_name();

}  // namespace cooker
