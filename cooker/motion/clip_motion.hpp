// The channels of one clip that move the frames at the ends of some joint paths.
#pragma once

#include <forward_list>
#include <vector>

#include "motion/curves.hpp"
#include "motion/joint_paths.hpp"

namespace cooker {

/// Whether a clip is followed from key to key, or each of its channels is replaced by its `envelope_of`.
enum class Detail : uint8_t { kKeys, kEnvelope };

/// Keeps references to the scene and the paths.
class ClipMotion {
 public:
  /// What drives one property of a node.
  struct Track {
    const Channel* channel = nullptr;  ///< Null where the node stays at rest.
    /// An index into `clocks`, or kNone if the value never changes. Tracks with one clock have the same KeySpans.
    uint32_t clock = kNone;
  };

  /// `morph_node` supplies the morph weights, or is kNone.
  ClipMotion(const AnimatedScene& animated, const JointPaths& paths, uint32_t morph_node, uint32_t clip_row,
             Detail detail = Detail::kKeys);
  ClipMotion(const ClipMotion&) = delete;
  ClipMotion& operator=(const ClipMotion&) = delete;

  /// Whether the clip has no channel that matters here, which leaves the rest pose.
  bool is_at_rest() const { return at_rest_; }

  /// Whether a STEP channel can make one piece start in another pose than the one before it ended in.
  bool has_jumps() const { return has_jumps_; }

  /// Whether a margin or a channel's error applies here. If not, the two versions of every Allowance are the same.
  bool has_margins() const;

  /// The slice, cut at the keys of the channels that matter.
  std::vector<Piece> pieces(const Slice& slice) const;

  /// One channel for each list of key times. Baked clips seldom have more than one or two.
  const std::vector<const Channel*>& clocks() const { return clocks_; }

  /// For a translation, a rotation or a scale.
  const Track& track(size_t step, Property property) const { return tracks_[step][static_cast<size_t>(property)]; }
  const Track& morph_track() const { return morph_track_; }

  /// A node's fixed matrix is not in them.
  NodeCurves curves(size_t step, const Piece& piece) const;
  TransformErrors errors(size_t step) const;

  /// How far the margin lets the node of one step turn, in radians.
  double angle_margin(size_t step) const;

  size_t morph_count() const;
  Bezier<double> morph_weight(size_t target, const Piece& piece) const;

  /// How far each true morph weight may be from its curve.
  double morph_error() const;

 private:
  Track add_track(const NodeChannels& node, Property property, Detail detail);
  uint32_t find_or_add_clock(const Channel& channel);

  const AnimatedScene& animated_;
  const JointPaths& paths_;
  uint32_t morph_node_;
  std::vector<std::array<Track, 3>> tracks_;  // Per step.
  Track morph_track_;
  std::vector<const Channel*> clocks_;
  std::forward_list<Channel> envelopes_;  // Tracks point into it.
  bool has_jumps_ = false;
  bool has_errors_ = false;
  bool at_rest_ = true;
};

}  // namespace cooker
