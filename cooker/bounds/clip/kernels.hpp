// The chord method's inner loops. A lane is a piece of time, not a vertex, so nothing is gathered and skinning can
// follow each vertex's own short list of weights. Every lane gets the same operations on every CPU, and none is fused.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "bounds/clip/pads.hpp"
#include "geometry/shapes.hpp"

namespace cooker {

inline constexpr size_t kLaneCount = 8;

struct alignas(64) Lanes : std::array<double, kLaneCount> {};

/// At the start of each piece, then at its end.
template <typename T>
using BothEnds = std::array<T, 2>;

using PointLanes = BothEnds<std::array<Lanes, 3>>;
using MatrixLanes = BothEnds<std::array<Lanes, 12>>;  ///< Column after column.

/// Up to kLaneCount pieces. Spare lanes repeat the last.
using Block = std::array<const PieceMotion*, kLaneCount>;

void pack_matrices(const Block& block, uint32_t slot, MatrixLanes& matrices);

/// What `place_vertices` needs of a block, for one cluster.
struct PoseLanes {
  std::vector<const MatrixLanes*> joints;  ///< Null for the identity.
  std::vector<BothEnds<Lanes>> morph_weights;
};

void pack_morph_weights(const Block& block, const VertexCluster& cluster, PoseLanes& pose);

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

/// Morphs and skins the listed vertices, into the same places in `points`.
void place_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const PoseLanes& pose,
                    std::span<PointLanes> points);

/// The largest squared distance of any point from `center`.
Lanes farthest_squared(std::span<const PointLanes> points, const glm::dvec3& center);

/// The least coordinates of the points at either end, then the greatest.
PointLanes extents(std::span<const PointLanes> points);

/// Whether the box holds a ball around where each matrix puts `center`. A box is convex, so it then holds
/// every ball along the chord between the two.
bool balls_within(const MatrixLanes& matrices, const glm::dvec3& center, const Lanes& radii, const WideBox& box);

/// Also lowers each face's entry in `face_bounds` to its own bound.
ConeLanes cone_cotangents(const ConeQuery& query, std::span<Lanes> face_bounds);

/// The instruction set that the kernels run on here, such as "AVX2".
const char* simd_target_name();

}  // namespace cooker
