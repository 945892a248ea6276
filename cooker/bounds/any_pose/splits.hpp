// A skinned point, taken apart along a tree of links.
//
// With J_j = P_j T_j and u_j = w_j Q_j v, a vertex is x = sum_j J_j u_j. Each J_j is the root's plus the links on the
// way down to j. So with t = sum_j u_j, the vertex in the typical pose, and S_e the sum of the u_j below link e,
//
//   x = J_root t + sum_e D_e S_e.
//
// For any weights m_e, let the frame be F = J_root + sum_e m_e D_e, and the levers y_e = S_e - m_e t. Then, exactly,
//
//   x = F t + sum_e D_e y_e.
//
// This is linear in (t, y), so it holds as well for a morph's offset, for an edge, and for a face's tangents.
#pragma once

#include <span>
#include <vector>

#include "bounds/any_pose/gauge.hpp"

namespace cooker {

/// A list of (t, y). All vectors are homogeneous, in typical space. Until `subtract_frame`, the m_e are zero.
class Splits {
 public:
  Splits(size_t count, size_t links) : width_(1 + links), vectors_(count * width_, glm::dvec4(0)) {}

  size_t size() const { return vectors_.size() / width_; }
  const glm::dvec4& typical(size_t i) const { return vectors_[i * width_]; }
  Levers levers(size_t i) const { return all(i).subspan(1); }

  /// t, and then the levers.
  std::span<const glm::dvec4> all(size_t i) const { return std::span(vectors_).subspan(i * width_, width_); }
  std::span<glm::dvec4> all(size_t i) { return std::span(vectors_).subspan(i * width_, width_); }

  void subtract_frame(std::span<const float> weights);

 private:
  size_t width_;
  std::vector<glm::dvec4> vectors_;
};

/// One mesh-space vector for each of the cluster's vertices: a position if `w` is 1, and an offset if it is 0.
Splits split_vertices(const TypicalSpace& space, const VertexCluster& cluster, const LinkTree& tree,
                      std::span<const glm::vec3> vectors, double w);

/// A triangle, and how its edges from `a` make two unit tangents at a right angle in the typical pose:
/// first = (b - a) / base, and second = (c - a - foot * first) / height.
struct TypicalFace {
  uint32_t a, b, c;
  double base, foot, height;
  glm::dvec3 normal;  ///< first x second.
};

/// Those same combinations of the vertices' splits: entries 2 f and 2 f + 1 for face f.
Splits split_tangents(const Splits& vertices, std::span<const TypicalFace> faces);

}  // namespace cooker
