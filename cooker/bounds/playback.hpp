// One walk under one clip.
#pragma once

#include <vector>

#include "bounds/motion.hpp"
#include "bounds/walk.hpp"

namespace cooker {

/// All that happens to a mesh during a piece.
struct PieceMotion {
  std::vector<Motion> joints;  ///< origin_from_target, per target.
  std::vector<Bezier<double>> morph_weights;
  double key_angle = 0;  ///< The largest of any LINEAR rotation.
};

class Playback {
 public:
  /// `morph_node` supplies the morph weights, or is kNone. With a position margin and an origin other than the scene,
  /// the walk's last target must be the scene.
  Playback(const Context& context, const Walk& walk, uint32_t morph_node, uint32_t clip_row);

  /// Whether the clip has no channel that matters here, which leaves the rest pose.
  bool is_at_rest() const { return at_rest_; }

  /// The span, cut at the keys of the channels that matter.
  std::vector<Piece> pieces(const Span& span) const;

  /// For a step whose node has no fixed matrix.
  NodeCurves curves(size_t step, const Piece& piece) const;
  std::vector<Bezier<double>> morph_weights(const Piece& piece) const;

  PieceMotion motion(const Piece& piece) const;

  /// How far the margin lets the node of one step turn, in radians.
  double angle_margin(size_t step) const;

  /// How far the position margin can move a target against the origin, in the origin's units.
  double position_slack(const PieceMotion& motion) const;

 private:
  const Context& context_;
  const Walk& walk_;
  uint32_t morph_node_;
  const Channel* morph_channel_ = nullptr;
  std::vector<NodeChannels> step_channels_;
  std::vector<const Channel*> varying_;
  std::vector<FixedMap> target_frames_;
  Motion origin_from_node_;
  bool has_jumps_ = false;
  bool at_rest_ = true;
};

}  // namespace cooker
