// A cluster's vertices and triangles, as the clip tiers need them.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "bounds/vertex_cluster.hpp"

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

/// Per vertex, an earlier one with the same position, weights and morphs, or else itself. A mesh repeats a vertex at
/// each hard edge and each seam of its texture, and such twins move as one. A few twins may be missed.
std::vector<uint32_t> first_twins(const VertexCluster& cluster);

/// The vertices that are their own first twin.
std::vector<uint32_t> distinct_vertices(std::span<const uint32_t> twins);

}  // namespace cooker
