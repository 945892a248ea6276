// The paper's operations on boxes (its sections 3.1 and 3.2). A box that cannot be bounded comes out not finite.
#pragma once

#include "geometry/rounding.hpp"
#include "motion/bounded_affine.hpp"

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

/// Everything that one node's transform takes on during a piece, the margin and the channels' errors included. Its
/// three parts are bounded apart, as if each had a time of its own.
struct NodeSweep {
  WideBox translations;  ///< In the parent's space.
  WideBox scales;
  glm::dmat3 first_rotation;  ///< It is followed by a turn about `axis`, by anything from 0 to `angle`.
  glm::dvec3 axis;
  double angle;         ///< Radians, from 0 to pi.
  double sine, cosine;  ///< Of `angle`.
  double slack;         ///< How far the rotation's matrix may be from that arc, in the operator norm.
};

/// `nlerp` is the same piece's rotation at the other pace.
NodeSweep make_sweep(const NodeCurves& curves, const Turn& nlerp);

/// An affine image of a box lies in the hull of its corners' images.
WideBox transform_box(const glm::dmat4x3& matrix, const WideBox& box);

/// Holds wherever the node can put any point of a box, in the parent's space.
WideBox sweep_to_parent(const NodeSweep& sweep, const WideBox& box);

/// The same for the inverse: from a box in the parent's space to one in the node's.
WideBox sweep_to_node(const NodeSweep& sweep, const WideBox& box);

}  // namespace cooker
