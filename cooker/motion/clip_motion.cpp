#include "motion/clip_motion.hpp"

#include <algorithm>
#include <utility>

#include "geometry/rounding.hpp"

namespace cooker {
namespace {

const Channel* channel_of(const NodeChannels& node, Property property) {
  return node.channels[static_cast<size_t>(property)];
}

// A computed inverse is wrong by its condition number times the rounding.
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
  const ChannelsByNode& by_node = animated.timeline.channels[clip_row];
  const auto channels_of = [&](uint32_t node) { return by_node.contains(node) ? by_node.at(node) : NodeChannels(); };
  const auto note = [&](const NodeChannels& node, Property property) {
    const Channel* channel = channel_of(node, property);
    at_rest_ = at_rest_ && channel == nullptr;
    if (!node.varies[static_cast<size_t>(property)]) return;
    has_jumps_ = has_jumps_ || channel->interpolation == Interpolation::kStep;
    varying_.push_back(channel);
  };
  for (const JointPaths::Step& step : paths.steps) {
    const NodeChannels& node = step_channels_.emplace_back(channels_of(step.node));
    for (const Property property : {Property::kTranslation, Property::kRotation, Property::kScale})
      note(node, property);
  }
  target_frames_.reserve(paths.targets.size());
  for (const JointPaths::Target& target : paths.targets) target_frames_.emplace_back(target.frame.node_from_frame);
  morph_channel_ = channel_of(channels_of(morph_node), Property::kMorphWeights);
  note(channels_of(morph_node), Property::kMorphWeights);
}

std::vector<Piece> ClipMotion::pieces(const Slice& slice) const {
  std::vector<float> cuts, merged;
  for (const Channel* channel : varying_) {
    const auto first = std::upper_bound(channel->times.begin(), channel->times.end(), slice.start);
    merged.clear();
    std::set_union(cuts.begin(), cuts.end(), first, std::lower_bound(first, channel->times.end(), slice.end),
                   std::back_inserter(merged));
    cuts.swap(merged);
  }
  std::vector<Piece> pieces;
  pieces.reserve(cuts.size() + 2);
  double start = slice.start;
  for (const float cut : cuts) pieces.push_back({std::exchange(start, cut), cut});
  pieces.push_back({start, slice.end});
  if (has_jumps_ && slice.includes_end) pieces.push_back({slice.end, slice.end});
  return pieces;
}

NodeCurves ClipMotion::curves(size_t step, const Piece& piece) const {
  const uint32_t node = paths_.steps[step].node;
  const Transform& rest = animated_.scene.nodes[node].rest;
  const auto vector = [&](Property property, const glm::dvec3& at_rest) {
    const Channel* channel = channel_of(step_channels_[step], property);
    return channel == nullptr ? Bezier<glm::dvec3>::constant(at_rest) : vector_curve(*channel, piece);
  };
  const Channel* rotation = channel_of(step_channels_[step], Property::kRotation);
  return {vector(Property::kTranslation, rest.translation),
          rotation == nullptr ? Turn{rest.rotation, rest.rotation} : rotation_curve(*rotation, piece),
          vector(Property::kScale, rest.scale), angle_margin(step)};
}

double ClipMotion::angle_margin(size_t step) const {
  const auto has = [&](Property property) { return channel_of(step_channels_[step], property) != nullptr; };
  const bool animated = has(Property::kTranslation) || has(Property::kRotation) || has(Property::kScale);
  return animated || animated_.is_joint[paths_.steps[step].node] ? animated_.margins.angle
                                                               : 0;
}

std::vector<Bezier<double>> ClipMotion::morph_weights(const Piece& piece) const {
  std::vector<Bezier<double>> weights;
  if (morph_node_ == kNone) return weights;
  for (const float rest : animated_.scene.nodes[morph_node_].morph_weights) {
    weights.push_back(morph_channel_ == nullptr ? Bezier<double>::constant(rest)
                                                : weight_curve(*morph_channel_, weights.size(), piece));
  }
  return weights;
}

PieceMotion ClipMotion::motion(const Piece& piece) const {
  PieceMotion result{.morph_weights = morph_weights(piece)};
  std::vector<BoundedAffine> origin_from_step;
  origin_from_step.reserve(paths_.steps.size());
  const auto reached = [&](uint32_t step) -> const BoundedAffine& {
    return step == kNone ? origin_from_node_ : origin_from_step[step];
  };
  for (const JointPaths::Step& step : paths_.steps) {
    const BoundedAffine& outer = reached(step.previous);
    if (const std::optional<glm::dmat4>& matrix = animated_.scene.nodes[step.node].matrix) {
      const glm::dmat4x3 affine(*matrix);
      BoundedAffine fixed = step.upward ? fixed_inverse(affine, outer.pivot) : FixedMap(affine).motion(outer.pivot);
      // A margin turns the node about its own origin, which the map starts from or leads to.
      const double slack = std::min(angle_margin(origin_from_step.size()), 2.0) * fixed.linear.size;
      fixed.linear_slack.with_margins += slack;
      fixed.pivot_slack.with_margins += slack * glm::distance(fixed.pivot, step.upward ? glm::dvec3((*matrix)[3]) : glm::dvec3(0));
      origin_from_step.push_back(compose(outer, fixed));
      continue;
    }
    const NodeCurves node = curves(origin_from_step.size(), piece);
    result.key_angle = std::max(result.key_angle, node.rotation.key_angle);
    origin_from_step.push_back(compose(outer, step.upward ? node_from_parent(node) : parent_from_node(node)));
  }
  result.joints.reserve(paths_.targets.size());
  for (const JointPaths::Target& target : paths_.targets) {
    const BoundedAffine& outer = reached(target.step);
    result.joints.push_back(target.frame == paths_.origin
                                ? BoundedAffine()
                                : compose(outer, target_frames_[result.joints.size()].motion(outer.pivot)));
  }
  return result;
}

double ClipMotion::position_slack(const PieceMotion& motion) const {
  const double margin = animated_.margins.position;
  // The origin may be off one way and the target the other.
  return margin == 0 || paths_.origin.node == kNone ? margin : 2 * margin * motion.joints.back().linear.size;
}

}  // namespace cooker
