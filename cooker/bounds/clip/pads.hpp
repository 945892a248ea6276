// How far vertices and edges can stray from their chords during a piece. A chord runs at a steady pace from the exact
// value at the piece's start to that at its end, and a pad bounds the distance from it at the same instant.
#pragma once

#include <span>
#include <vector>

#include "bounds/vertex_cluster.hpp"
#include "motion/block_motion.hpp"

namespace cooker {

/// All that moves one cluster during a block. It points into a BlockMotion.
struct ClusterMotion {
  std::vector<const BoundedAffine*> joints;       ///< Per joint of the cluster.
  std::vector<const WeightLanes*> morph_weights;  ///< Per morph of the cluster.
  uint32_t principal = kNone;                     ///< An index into `joints`. That joint's map is the identity.
  double morph_error = 0;                         ///< How far each true morph weight may be from its curve.
  Lanes position_slack{};                         ///< For all joints but the principal one.
};

/// `slots` gives each of the cluster's joints its place among the motion's targets. `principal` is a palette index, or
/// kNone.
void gather_motion(const VertexCluster& cluster, std::span<const uint32_t> slots, uint32_t principal,
                   BlockMotion& block, ClusterMotion& motion);

/// During a piece, no vertex is farther from its chord than `vertex`, and no edge is farther from its own than
/// per_length * length + per_weight_change * weight_change + per_morph_change * morph_change + per_edge.
/// These are distances in the space of the motion's origin: the principal joint's, or the scene's.
struct Pads {
  Allowance<Lanes> vertex;
  Allowance<Lanes> per_length;
  Allowance<Lanes> per_weight_change;
  Allowance<Lanes> per_morph_change;
  Lanes per_edge;        ///< For rounding.
  Lanes morph_distance;  ///< How far morphs can move a vertex, in mesh space, their error included.
  Lanes origins;         ///< A sum over the joints' ends, which is finite if they are.
};

/// `vertex` and `per_edge` are infinite if the motion is unbounded.
Pads pads_of(const VertexCluster& cluster, const ClusterMotion& motion);

}  // namespace cooker
