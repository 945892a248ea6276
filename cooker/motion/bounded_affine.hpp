// An affine map during a piece of time: exact at both ends, with bounds on how far it strays in between.
#pragma once

#include <glm/mat4x3.hpp>

#include "motion/allowance.hpp"
#include "motion/curves.hpp"

namespace cooker {

/// The true map is one that an engine may play. It stays near a smooth map M(t), which runs from `start` to `end`.
/// For any point p of the space that they map from, with d = |p - pivot|, and at every time in the piece:
///
///     |(M p)'|         <= pivot_speed + linear.speed d
///     |(M p)''|        <= pivot_bend  + linear.bend  d
///     |true p - M p|   <= pivot_slack + linear_slack d
///
/// The left sides are in the units of the space that they map to. Slack holds all that has no derivative: rounding,
/// nlerp's pace, the margins and the channels' errors. Any pivot is sound; one that the map turns about is tight.
struct BoundedAffine {
  glm::dmat4x3 start{1};
  glm::dmat4x3 end{1};
  Rates linear;  ///< Of M's linear part. `size` holds for the true map's too, margins and errors included.
  glm::dvec3 pivot{0};
  double pivot_speed = 0;
  double pivot_bend = 0;
  Allowance linear_slack;
  Allowance pivot_slack;
};

/// How far a node's true transform may be from its curves, as `Channel::error` gives it.
struct TransformErrors {
  double translation = 0;  ///< A distance, in the parent's space.
  double rotation = 0;     ///< Radians.
  double scale = 0;        ///< On each axis.
};

/// One node's transform during a piece.
struct NodeCurves {
  Bezier<glm::dvec3> translation;
  Turn rotation;
  Bezier<glm::dvec3> scale;
  double angle_margin = 0;  ///< Radians.
  TransformErrors errors;
};

/// At least the largest singular value of the linear part, and equal to it for a rotation times a scale.
double largest_stretch(const glm::dmat3& linear);

/// The inverse of an affine matrix. Its entries are not finite if there is none.
glm::dmat4x3 affine_inverse(const glm::dmat4x3& matrix);

/// A constant map, prepared once for all pieces.
class FixedMap {
 public:
  explicit FixedMap(const glm::dmat4x3& matrix);

  /// Its pivot is the point that it takes to `image`, so composing loses nothing.
  BoundedAffine motion(const glm::dvec3& image) const;

 private:
  glm::dmat4x3 matrix_;
  glm::dmat4x3 pivot_from_image_{0};
  double stretch_;
};

/// Its pivot is the node's origin.
BoundedAffine parent_from_node(const NodeCurves& curves);

/// Its rates are infinite if the scale may come within its error of zero, and its ends are not finite if it certainly
/// does.
BoundedAffine node_from_parent(const NodeCurves& curves);

/// `outer` after `inner`.
BoundedAffine compose(const BoundedAffine& outer, const BoundedAffine& inner);

inline glm::dvec3 apply(const glm::dmat4x3& m, const glm::dvec3& p) {
  return m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3];
}

}  // namespace cooker
