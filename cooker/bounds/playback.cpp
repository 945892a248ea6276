#include "bounds/playback.hpp"

#include <algorithm>
#include <utility>

#include "bounds/rounding.hpp"

namespace cooker {
namespace {

const Channel* channel_of(const NodeChannels& node, Property property) {
  return node.channels[static_cast<size_t>(property)];
}

// A computed inverse is wrong by its condition number times the rounding.
Motion fixed_inverse(const glm::dmat4x3& matrix, const glm::dvec3& image) {
  Motion motion = FixedMap(affine_inverse(matrix)).motion(image);
  const double condition = motion.linear.size * largest_stretch(glm::dmat3(matrix));
  motion.linear_slack += kRounding * condition * condition * motion.linear.size;
  motion.pivot_slack += motion.linear_slack * (glm::length(motion.pivot) + glm::length(matrix[3]));
  return motion;
}

}  // namespace

Playback::Playback(const Context& context, const Walk& walk, uint32_t morph_node, uint32_t clip_row)
    : context_(context),
      walk_(walk),
      morph_node_(morph_node),
      origin_from_node_(fixed_inverse(walk.origin.node_from_frame, affine_inverse(walk.origin.node_from_frame)[3])) {
  const ChannelsByNode& by_node = context.timeline.channels[clip_row];
  const auto channels_of = [&](uint32_t node) { return by_node.contains(node) ? by_node.at(node) : NodeChannels(); };
  const auto note = [&](const NodeChannels& node, Property property) {
    const Channel* channel = channel_of(node, property);
    at_rest_ = at_rest_ && channel == nullptr;
    if (!node.varies[static_cast<size_t>(property)]) return;
    has_jumps_ = has_jumps_ || channel->interpolation == Interpolation::kStep;
    varying_.push_back(channel);
  };
  for (const Walk::Step& step : walk.steps) {
    const NodeChannels& node = step_channels_.emplace_back(channels_of(step.node));
    for (const Property property : {Property::kTranslation, Property::kRotation, Property::kScale})
      note(node, property);
  }
  target_frames_.reserve(walk.targets.size());
  for (const Walk::Target& target : walk.targets) target_frames_.emplace_back(target.frame.node_from_frame);
  morph_channel_ = channel_of(channels_of(morph_node), Property::kMorphWeights);
  note(channels_of(morph_node), Property::kMorphWeights);
}

std::vector<Piece> Playback::pieces(const Span& span) const {
  std::vector<float> cuts, merged;
  for (const Channel* channel : varying_) {
    const auto first = std::upper_bound(channel->times.begin(), channel->times.end(), span.start);
    merged.clear();
    std::set_union(cuts.begin(), cuts.end(), first, std::lower_bound(first, channel->times.end(), span.end),
                   std::back_inserter(merged));
    cuts.swap(merged);
  }
  std::vector<Piece> pieces;
  pieces.reserve(cuts.size() + 2);
  double start = span.start;
  for (const float cut : cuts) pieces.push_back({std::exchange(start, cut), cut});
  pieces.push_back({start, span.end});
  if (has_jumps_ && span.includes_end) pieces.push_back({span.end, span.end});
  return pieces;
}

NodeCurves Playback::curves(size_t step, const Piece& piece) const {
  const uint32_t node = walk_.steps[step].node;
  const Transform& rest = context_.scene.nodes[node].rest;
  const auto vector = [&](Property property, const glm::dvec3& at_rest) {
    const Channel* channel = channel_of(step_channels_[step], property);
    return channel == nullptr ? Bezier<glm::dvec3>::constant(at_rest) : vector_curve(*channel, piece);
  };
  const Channel* rotation = channel_of(step_channels_[step], Property::kRotation);
  return {vector(Property::kTranslation, rest.translation),
          rotation == nullptr ? Turn{rest.rotation, rest.rotation} : rotation_curve(*rotation, piece),
          vector(Property::kScale, rest.scale), angle_margin(step)};
}

double Playback::angle_margin(size_t step) const {
  const auto has = [&](Property property) { return channel_of(step_channels_[step], property) != nullptr; };
  const bool animated = has(Property::kTranslation) || has(Property::kRotation) || has(Property::kScale);
  return animated || context_.is_joint[walk_.steps[step].node] ? glm::radians(context_.options.angle_margin_degrees)
                                                               : 0;
}

std::vector<Bezier<double>> Playback::morph_weights(const Piece& piece) const {
  std::vector<Bezier<double>> weights;
  if (morph_node_ == kNone) return weights;
  for (const float rest : context_.scene.nodes[morph_node_].morph_weights) {
    weights.push_back(morph_channel_ == nullptr ? Bezier<double>::constant(rest)
                                                : weight_curve(*morph_channel_, weights.size(), piece));
  }
  return weights;
}

PieceMotion Playback::motion(const Piece& piece) const {
  PieceMotion result{.morph_weights = morph_weights(piece)};
  std::vector<Motion> origin_from_step;
  origin_from_step.reserve(walk_.steps.size());
  const auto reached = [&](uint32_t step) -> const Motion& {
    return step == kNone ? origin_from_node_ : origin_from_step[step];
  };
  for (const Walk::Step& step : walk_.steps) {
    const Motion& outer = reached(step.previous);
    if (const std::optional<glm::dmat4>& matrix = context_.scene.nodes[step.node].matrix) {
      const glm::dmat4x3 affine(*matrix);
      Motion fixed = step.upward ? fixed_inverse(affine, outer.pivot) : FixedMap(affine).motion(outer.pivot);
      // A margin turns the node about its own origin, which the map starts from or leads to.
      const double slack = std::min(angle_margin(origin_from_step.size()), 2.0) * fixed.linear.size;
      fixed.linear_slack.y += slack;
      fixed.pivot_slack.y += slack * glm::distance(fixed.pivot, step.upward ? glm::dvec3((*matrix)[3]) : glm::dvec3(0));
      origin_from_step.push_back(compose(outer, fixed));
      continue;
    }
    const NodeCurves node = curves(origin_from_step.size(), piece);
    result.key_angle = std::max(result.key_angle, node.rotation.key_angle);
    origin_from_step.push_back(compose(outer, step.upward ? node_from_parent(node) : parent_from_node(node)));
  }
  result.joints.reserve(walk_.targets.size());
  for (const Walk::Target& target : walk_.targets) {
    const Motion& outer = reached(target.step);
    result.joints.push_back(target.frame == walk_.origin
                                ? Motion()
                                : compose(outer, target_frames_[result.joints.size()].motion(outer.pivot)));
  }
  return result;
}

double Playback::position_slack(const PieceMotion& motion) const {
  const double margin = context_.options.position_margin;
  // The origin may be off one way and the target the other.
  return margin == 0 || walk_.origin.node == kNone ? margin : 2 * margin * motion.joints.back().linear.size;
}

}  // namespace cooker
