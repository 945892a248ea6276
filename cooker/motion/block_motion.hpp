// How the frames at the ends of some joint paths move during a block of pieces.
#pragma once

#include <optional>
#include <vector>

#include "motion/bounded_affine.hpp"
#include "motion/clip_motion.hpp"

namespace cooker {

/// Computes each thing when it is first asked for, and keeps it until the next block. It is costly to make, so one
/// serves for many clips, on one thread. Keeps references to the scene and the paths.
class BlockMotion {
 public:
  /// With a position margin and an origin other than the scene, the paths' last target must be the scene.
  BlockMotion(const AnimatedScene& animated, const JointPaths& paths);

  /// The clip must be on the same paths, and outlive the questions about this block. The pieces must be its own, or
  /// parts of them.
  void start_block(const ClipMotion& clip, const PieceBlock& block);

  /// origin_from_target.
  const BoundedAffine& joint(uint32_t target);

  const WeightLanes& morph_weight(uint32_t target);
  double morph_error() const { return clip_->morph_error(); }

  /// How far the position margin can move a target against the origin, in the origin's units.
  Lanes position_slack();

  /// The largest of any LINEAR rotation on the paths to the joints that were asked for, in radians.
  const Lanes& key_angles() const { return key_angles_; }

 private:
  template <typename T>
  struct Cached {
    T value;
    uint64_t block = 0;  // The number of the one that it was computed for.
  };

  const BoundedAffine& origin_from(uint32_t step);
  void cross(uint32_t step, const BoundedAffine& outer, BoundedAffine& result);
  void read_node(uint32_t step);
  template <typename Value, typename Curves>
  void read_track(const ClipMotion::Track& track, const Value& at_rest, Curves& curves);

  const AnimatedScene& animated_;
  const JointPaths& paths_;
  std::vector<std::optional<FixedMap>> step_maps_;    // For the nodes that have a fixed matrix.
  std::vector<std::optional<FixedMap>> target_maps_;  // Nothing for the origin's own frame.

  const ClipMotion* clip_ = nullptr;
  PieceBlock block_;
  uint64_t block_number_ = 0;
  std::vector<Cached<KeyLanes>> keys_;         // Per clock.
  std::vector<Cached<BoundedAffine>> steps_;   // From the space that each step leads to.
  std::vector<Cached<BoundedAffine>> joints_;  // Per target.
  std::vector<Cached<WeightLanes>> weights_;   // Per morph target.
  std::vector<uint32_t> missing_steps_;

  BoundedAffine origin_from_node_;
  Lanes key_angles_{};
  NodeLanes node_;       // That of the step being crossed.
  BoundedAffine inner_;  // The map about to be composed.
};

}  // namespace cooker
