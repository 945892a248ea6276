// The paper's operations on boxes (its sections 3.1 and 3.2). A box that cannot be bounded comes out not finite.
#pragma once

#include "motion/bounded_affine.hpp"
#include "geometry/rounding.hpp"

namespace cooker {

/// A box's eight corners, or its one if it is a point.
class Corners {
 public:
  explicit Corners(const WideBox& box);
  const glm::dvec3* begin() const { return points_.data(); }
  const glm::dvec3* end() const { return points_.data() + count_; }

 private:
  std::array<glm::dvec3, 8> points_;
  size_t count_;
};

/// Everything that one node's transform takes on during a piece.
struct NodeSweep {
  WideBox translations;
  WideBox scales;
  glm::dmat3 first_rotation;  ///< It is followed by a turn about `axis`, by anything from 0 to `angle`.
  glm::dvec3 axis;
  double angle;
  double sine, cosine;  ///< Of `angle`.
  double slack;         ///< How far the rotation's matrix may be from that arc.
};

/// `nlerp` is the same piece's rotation at the other pace.
NodeSweep make_sweep(const NodeCurves& curves, const Turn& nlerp);

WideBox transform_box(const glm::dmat4x3& matrix, const WideBox& box);
WideBox sweep_to_parent(const NodeSweep& sweep, const WideBox& box);
WideBox sweep_to_node(const NodeSweep& sweep, const WideBox& box);

}  // namespace cooker
