// How far vertices and edges can stray from their chords during a piece. A chord runs at a steady pace from the exact
// value at the piece's start to that at its end, and a pad bounds the distance from it at the same instant.
#pragma once

#include "bounds/vertex_cluster.hpp"
#include "motion/clip_motion.hpp"

namespace cooker {

/// How much of each kind of pad an edge takes.
struct Edge {
  double length;         ///< In mesh space, without morphs.
  double weight_change;  ///< The sum, over joints but the principal one, of |w(a) - w(b)| / max_weight.
  double morph_change;   ///< The largest |offset(a) - offset(b)| of any target.
};

/// A triangle whose normal is (corners[1] - corners[0]) x (corners[2] - corners[0]), with those two as its edges.
struct Face {
  std::array<uint32_t, 3> corners;
  std::array<Edge, 2> edges;
};

/// `triangles` index the cluster's vertices. One that repeats a vertex never has a normal, and is left out.
std::vector<Face> make_faces(const VertexCluster& cluster, std::span<const uint8_t> triangles, uint32_t principal);

/// During a piece, no vertex is farther from its chord than `vertex`, and no edge is farther from its own than
/// per_length * length + per_weight_change * weight_change + per_morph_change * morph_change + per_edge.
/// These are distances in the space of the motion's origin: the principal joint's, or the scene's.
struct Pads {
  Allowance vertex;
  Allowance per_length;
  Allowance per_weight_change;
  Allowance per_morph_change;
  double per_edge = 0;        ///< For rounding.
  double morph_distance = 0;  ///< How far morphs can move a vertex, in mesh space, their error included.
};

/// `slots` gives each of the cluster's joints its place in `motion.joints`. `position_slack` applies to all but the
/// principal joint, which may be kNone. The pads are not finite if the motion is unbounded.
Pads pads_of(const VertexCluster& cluster, std::span<const uint32_t> slots, uint32_t principal,
             const PieceMotion& motion, double position_slack);

}  // namespace cooker
