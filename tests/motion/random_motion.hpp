// Random channels and nodes, played by the scene's own sampler, which shares no code with the bounds.
#pragma once

#include <vector>

#include "motion/bounded_affine.hpp"
#include "scene/pose.hpp"
#include "support/random_rig.hpp"

namespace cooker {

/// A piece is sampled at the ends of this many equal steps. A difference over a step is an average of the derivative,
/// so it keeps the derivative's bound however long the step is.
inline constexpr int kSteps = 16;

inline double time_at(const Piece& piece, int step) { return piece.start + (piece.end - piece.start) * step / kSteps; }

inline RotationBlend blend_of(Pace pace) {
  return pace == Pace::kNlerp ? RotationBlend::kNlerp : RotationBlend::kSlerp;
}

/// A LINEAR or CUBICSPLINE channel with one key interval. Morph weights have one target. Scales keep clear of zero.
Channel random_channel(Random& random, Property property, Interpolation interpolation);

/// All of that key interval, or a part of it.
Piece random_piece(Random& random, Pace pace);

/// A random piece in each lane.
PieceBlock random_block(Random& random);

inline glm::dvec3 in_lane(const VectorLanes& lanes, size_t lane) {
  return {lanes[0][lane], lanes[1][lane], lanes[2][lane]};
}
inline glm::dmat4x3 in_lane(const MatrixLanes& lanes, size_t lane) {
  return {in_lane(lanes[0], lane), in_lane(lanes[1], lane), in_lane(lanes[2], lane), in_lane(lanes[3], lane)};
}

glm::dmat3 played_rotation(const Channel& channel, double time, RotationBlend blend);

/// The largest singular value, from below.
double operator_norm(const glm::dmat3& matrix);

/// A node on which each property may move or not, and may have an error or not.
struct RandomNode {
  explicit RandomNode(Random& random);

  NodeCurves curves(const Piece& piece) const;
  NodeLanes lanes(const PieceBlock& block) const;
  glm::dmat4 played(double time, RotationBlend blend) const;
  /// Off the curves by all that the errors and the margin allow, in a random direction.
  glm::dmat4 strayed(double time, RotationBlend blend, Random& random) const;

  Clip clip;  ///< Translation, rotation and scale, for node 0.
  double angle_margin = 0;
};

/// Like `sample_pose`, but each channel is off by its whole error, in a random direction.
Pose strayed_pose(const Scene& scene, const Clip& clip, double time, RotationBlend blend, Random& random);

}  // namespace cooker
