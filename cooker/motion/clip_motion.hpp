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
  double key_angle = 0;  ///< The largest of any LINEAR rotation.
};

class ClipMotion {
 public:
  /// `morph_node` supplies the morph weights, or is kNone. With a position margin and an origin other than the scene,
  /// the paths' last target must be the scene.
  ClipMotion(const AnimatedScene& animated, const JointPaths& paths, uint32_t morph_node, uint32_t clip_row);

  /// Whether the clip has no channel that matters here, which leaves the rest pose.
  bool is_at_rest() const { return at_rest_; }

  /// The slice, cut at the keys of the channels that matter.
  std::vector<Piece> pieces(const Slice& slice) const;

  /// For a step whose node has no fixed matrix.
  NodeCurves curves(size_t step, const Piece& piece) const;
  std::vector<Bezier<double>> morph_weights(const Piece& piece) const;

  PieceMotion motion(const Piece& piece) const;

  /// How far the margin lets the node of one step turn, in radians.
  double angle_margin(size_t step) const;

  /// How far the position margin can move a target against the origin, in the origin's units.
  double position_slack(const PieceMotion& motion) const;

 private:
  const AnimatedScene& animated_;
  const JointPaths& paths_;
  uint32_t morph_node_;
  const Channel* morph_channel_ = nullptr;
  std::vector<NodeChannels> step_channels_;
  std::vector<const Channel*> varying_;
  std::vector<FixedMap> target_frames_;
  BoundedAffine origin_from_node_;
  bool has_jumps_ = false;
  bool at_rest_ = true;
};

}  // namespace cooker
