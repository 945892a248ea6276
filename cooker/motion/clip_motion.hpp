// How the frames at the ends of some joint paths move during one clip.
#pragma once

#include <vector>

#include "motion/bounded_affine.hpp"
#include "motion/joint_paths.hpp"

namespace cooker {

/// All that happens to a mesh during a piece.
struct PieceMotion {
  std::vector<BoundedAffine> joints;  ///< origin_from_target, per target.
  std::vector<Bezier<double>> morph_weights;
  double key_angle = 0;    ///< The largest of any LINEAR rotation.
  double morph_error = 0;  ///< How far each true morph weight may be from its curve.
};

/// Keeps references to the scene and the paths.
class ClipMotion {
 public:
  /// `morph_node` supplies the morph weights, or is kNone. With a position margin and an origin other than the scene,
  /// the paths' last target must be the scene.
  ClipMotion(const AnimatedScene& animated, const JointPaths& paths, uint32_t morph_node, uint32_t clip_row);

  /// Whether the clip has no channel that matters here, which leaves the rest pose.
  bool is_at_rest() const { return at_rest_; }

  /// Whether a margin or a channel's error applies here. If not, the two versions of every Allowance are the same.
  bool has_margins() const;

  /// The slice, cut at the keys of the channels that matter.
  std::vector<Piece> pieces(const Slice& slice) const;

  /// For a step whose node has no fixed matrix.
  NodeCurves curves(size_t step, const Piece& piece) const;
  std::vector<Bezier<double>> morph_weights(const Piece& piece) const;

  /// How far each true morph weight may be from its curve.
  double morph_error() const;

  PieceMotion motion(const Piece& piece) const;

  /// How far the margin lets the node of one step turn, in radians.
  double angle_margin(size_t step) const;

  /// How far the position margin can move a target against the origin, in the origin's units.
  double position_slack(const PieceMotion& motion) const;

 private:
  void note_channel(const NodeChannels& node, Property property);
  BoundedAffine matrix_step(size_t step, const glm::dmat4x3& affine, const glm::dvec3& outer_pivot) const;

  const AnimatedScene& animated_;
  const JointPaths& paths_;
  uint32_t morph_node_;
  const Channel* morph_channel_ = nullptr;
  std::vector<NodeChannels> step_channels_;
  std::vector<const Channel*> varying_;  // The channels whose keys cut a slice into pieces.
  std::vector<FixedMap> target_frames_;
  BoundedAffine origin_from_node_;
  bool has_jumps_ = false;
  bool has_errors_ = false;
  bool at_rest_ = true;
};

}  // namespace cooker
