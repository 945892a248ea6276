#include "motion/clip_motion.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

#include "geometry/rounding.hpp"

namespace cooker {
namespace {

const Channel* channel_of(const NodeChannels& node, Property property) {
  return node.channels[static_cast<size_t>(property)];
}

double error_of(const Channel* channel) { return channel == nullptr ? 0 : channel->error; }

NodeChannels channels_of(const ChannelsByNode& by_node, uint32_t node) {
  const auto found = by_node.find(node);
  return found == by_node.end() ? NodeChannels() : found->second;
}

// The inverse of a constant map, with the pivot that it takes to `image`. Rounding in an inverse by cofactors grows
// with the square of the condition number. It acts on p - (the matrix's origin), hence the pivot's share.
BoundedAffine fixed_inverse(const glm::dmat4x3& matrix, const glm::dvec3& image) {
  BoundedAffine motion = FixedMap(affine_inverse(matrix)).motion(image);
  const double condition = motion.linear.size * largest_stretch(glm::dmat3(matrix));
  motion.linear_slack += Allowance::same(kRounding * condition * condition * motion.linear.size);
  motion.pivot_slack += motion.linear_slack * (glm::length(motion.pivot) + glm::length(matrix[3]));
  return motion;
}

}  // namespace

ClipMotion::ClipMotion(const AnimatedScene& animated, const JointPaths& paths, uint32_t morph_node, uint32_t clip_row)
    : animated_(animated),
      paths_(paths),
      morph_node_(morph_node),
      origin_from_node_(fixed_inverse(paths.origin.node_from_frame, affine_inverse(paths.origin.node_from_frame)[3])) {
  assert(clip_row < animated.timeline.channels.size());
  const ChannelsByNode& by_node = animated.timeline.channels[clip_row];
  for (const JointPaths::Step& step : paths.steps) {
    step_channels_.push_back(channels_of(by_node, step.node));
    for (const Property property : {Property::kTranslation, Property::kRotation, Property::kScale})
      note_channel(step_channels_.back(), property);
  }
  target_frames_.reserve(paths.targets.size());
  for (const JointPaths::Target& target : paths.targets) target_frames_.emplace_back(target.frame.node_from_frame);
  const NodeChannels morphing = channels_of(by_node, morph_node);
  morph_channel_ = channel_of(morphing, Property::kMorphWeights);
  note_channel(morphing, Property::kMorphWeights);
}

void ClipMotion::note_channel(const NodeChannels& node, Property property) {
  const Channel* channel = channel_of(node, property);
  if (channel == nullptr) return;
  at_rest_ = false;
  if (channel->error > 0) has_errors_ = true;
  if (!node.varies[static_cast<size_t>(property)]) return;
  if (channel->interpolation == Interpolation::kStep) has_jumps_ = true;
  varying_.push_back(channel);
}

bool ClipMotion::has_margins() const {
  return has_errors_ || animated_.margins.position > 0 || animated_.margins.angle > 0;
}

std::vector<Piece> ClipMotion::pieces(const Slice& slice) const {
  assert(slice.start <= slice.end);
  std::vector<float> cuts;
  std::vector<float> merged;
  for (const Channel* channel : varying_) {
    const auto first_inside = std::upper_bound(channel->times.begin(), channel->times.end(), slice.start);
    const auto first_beyond = std::lower_bound(first_inside, channel->times.end(), slice.end);
    merged.clear();
    std::set_union(cuts.begin(), cuts.end(), first_inside, first_beyond, std::back_inserter(merged));
    cuts.swap(merged);
  }
  std::vector<Piece> pieces;
  pieces.reserve(cuts.size() + 2);
  double start = slice.start;
  for (const float cut : cuts) {
    pieces.push_back({start, cut});
    start = cut;
  }
  pieces.push_back({start, slice.end});
  // A STEP channel takes its last value only at the very end, so that instant is a piece too.
  if (has_jumps_ && slice.includes_end) pieces.push_back({slice.end, slice.end});
  return pieces;
}

NodeCurves ClipMotion::curves(size_t step, const Piece& piece) const {
  const Transform& rest = animated_.scene.nodes[paths_.steps[step].node].rest;
  const Channel* translation = channel_of(step_channels_[step], Property::kTranslation);
  const Channel* rotation = channel_of(step_channels_[step], Property::kRotation);
  const Channel* scale = channel_of(step_channels_[step], Property::kScale);
  const auto curve_of = [&](const Channel* channel, const glm::dvec3& at_rest) {
    return channel == nullptr ? Bezier<glm::dvec3>::constant(at_rest) : vector_curve(*channel, piece);
  };
  return {.translation = curve_of(translation, rest.translation),
          .rotation = rotation == nullptr ? Turn{rest.rotation, rest.rotation} : rotation_curve(*rotation, piece),
          .scale = curve_of(scale, rest.scale),
          .angle_margin = angle_margin(step),
          .errors = {.translation = error_of(translation), .rotation = error_of(rotation), .scale = error_of(scale)}};
}

double ClipMotion::angle_margin(size_t step) const {
  const auto has = [&](Property property) { return channel_of(step_channels_[step], property) != nullptr; };
  const bool is_animated = has(Property::kTranslation) || has(Property::kRotation) || has(Property::kScale);
  const bool is_joint = animated_.is_joint[paths_.steps[step].node];
  return is_animated || is_joint ? animated_.margins.angle : 0;
}

std::vector<Bezier<double>> ClipMotion::morph_weights(const Piece& piece) const {
  std::vector<Bezier<double>> weights;
  if (morph_node_ == kNone) return weights;
  const std::vector<float>& at_rest = animated_.scene.nodes[morph_node_].morph_weights;
  for (size_t target = 0; target < at_rest.size(); ++target) {
    weights.push_back(morph_channel_ == nullptr ? Bezier<double>::constant(at_rest[target])
                                                : weight_curve(*morph_channel_, target, piece));
  }
  return weights;
}

double ClipMotion::morph_error() const { return error_of(morph_channel_); }

// A step across a node that has a fixed matrix, which only the angle margin can move.
BoundedAffine ClipMotion::matrix_step(size_t step, const glm::dmat4x3& affine, const glm::dvec3& outer_pivot) const {
  const bool upward = paths_.steps[step].upward;
  BoundedAffine motion = upward ? fixed_inverse(affine, outer_pivot) : FixedMap(affine).motion(outer_pivot);
  // The margin turns the node about its own origin, so it moves a point in proportion to its distance from there.
  const glm::dvec3 node_origin = upward ? affine[3] : glm::dvec3(0);  // In the space that the step maps from.
  const double slack = std::min(angle_margin(step), 2.0) * motion.linear.size;
  motion.linear_slack.with_margins += slack;
  motion.pivot_slack.with_margins += slack * glm::distance(motion.pivot, node_origin);
  return motion;
}

PieceMotion ClipMotion::motion(const Piece& piece) const {
  PieceMotion result{.morph_weights = morph_weights(piece), .morph_error = morph_error()};
  std::vector<BoundedAffine> origin_from_step;  // From the space that each step leads to.
  origin_from_step.reserve(paths_.steps.size());
  const auto origin_from = [&](uint32_t step) -> const BoundedAffine& {
    assert(step == kNone || step < origin_from_step.size());
    return step == kNone ? origin_from_node_ : origin_from_step[step];
  };
  for (size_t index = 0; index < paths_.steps.size(); ++index) {
    const JointPaths::Step& step = paths_.steps[index];
    const BoundedAffine& outer = origin_from(step.previous);
    if (const std::optional<glm::dmat4>& matrix = animated_.scene.nodes[step.node].matrix) {
      origin_from_step.push_back(compose(outer, matrix_step(index, glm::dmat4x3(*matrix), outer.pivot)));
    } else {
      const NodeCurves node = curves(index, piece);
      result.key_angle = std::max(result.key_angle, node.rotation.key_angle);
      origin_from_step.push_back(compose(outer, step.upward ? node_from_parent(node) : parent_from_node(node)));
    }
  }
  result.joints.reserve(paths_.targets.size());
  for (size_t index = 0; index < paths_.targets.size(); ++index) {
    const JointPaths::Target& target = paths_.targets[index];
    if (target.frame == paths_.origin) {
      result.joints.emplace_back();  // Exactly the identity, with no rounding to allow for.
    } else {
      const BoundedAffine& outer = origin_from(target.step);
      result.joints.push_back(compose(outer, target_frames_[index].motion(outer.pivot)));
    }
  }
  return result;
}

double ClipMotion::position_slack(const PieceMotion& motion) const {
  const double margin = animated_.margins.position;
  if (margin == 0 || paths_.origin.node == kNone) return margin;
  // The origin may be off one way and the target the other. The margin is in the scene's units.
  assert(paths_.targets.back().frame == Frame());
  const BoundedAffine& origin_from_scene = motion.joints.back();
  return 2 * margin * origin_from_scene.linear.size;
}

}  // namespace cooker
