// An affine map during each piece of a block: exact at both ends, with bounds on how far it strays in between.
#pragma once

#include <glm/mat4x3.hpp>

#include "motion/allowance.hpp"
#include "motion/curve_lanes.hpp"

namespace cooker {

/// The true map is one that an engine may play. It stays near a smooth map M(t), which runs between the two `ends`.
/// For any point p of the space that they map from, with d = |p - pivot|, and at every time in the piece:
///
///     |(M p)'|         <= pivot_speed + linear.speed d
///     |(M p)''|        <= pivot_bend  + linear.bend  d
///     |true p - M p|   <= pivot_slack + linear_slack d
///
/// The left sides are in the units of the space that they map to. Slack holds all that has no derivative: rounding,
/// nlerp's pace, the margins and the channels' errors. Any pivot is sound; one that the map turns about is tight.
struct BoundedAffine {
  BothEnds<MatrixLanes> ends;
  RateLanes linear;  ///< Of M's linear part. `size` holds for the true map's too, margins and errors included.
  VectorLanes pivot;
  Lanes pivot_speed;
  Lanes pivot_bend;
  Allowance<Lanes> linear_slack;
  Allowance<Lanes> pivot_slack;
};

/// At least the largest singular value of the linear part, and equal to it for a rotation times a scale.
double largest_stretch(const glm::dmat3& linear);

/// The inverse of an affine matrix. Its entries are not finite if there is none.
glm::dmat4x3 affine_inverse(const glm::dmat4x3& matrix);

/// A constant map, prepared once for all pieces.
struct FixedMap {
  glm::dmat4x3 matrix;
  glm::dmat4x3 pivot_from_image;
  double stretch;
  double rounding;         ///< How far the linear part may be from the one that was meant.
  glm::dvec3 node_origin;  ///< That of the node whose matrix this is, or undoes, in the space that it maps from.
};

FixedMap fixed_map(const glm::dmat4x3& matrix);
FixedMap fixed_inverse(const glm::dmat4x3& matrix);

// The results below are large, so the caller says where they go. None may also be an argument.

/// Its pivot is the point that it takes to `image`, so composing loses nothing. The margin is in radians.
void fixed_motion(const FixedMap& map, const VectorLanes& image, double angle_margin, BoundedAffine& result);

/// Its pivot is the node's origin.
void parent_from_node(const NodeLanes& node, BoundedAffine& result);

/// Its rates are not finite if the scale may come within its error of zero, and neither are its ends if it certainly
/// does.
void node_from_parent(const NodeLanes& node, BoundedAffine& result);

/// `outer` after `inner`.
void compose(const BoundedAffine& outer, const BoundedAffine& inner, BoundedAffine& result);

inline glm::dvec3 apply(const glm::dmat4x3& m, const glm::dvec3& p) {
  return m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3];
}

}  // namespace cooker
