#include "motion/clip_motion.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <iterator>

#include "motion/envelope.hpp"

namespace cooker {
namespace {

double error_of(const ClipMotion::Track& track) { return track.channel == nullptr ? 0 : track.channel->error; }

NodeChannels channels_of(const ChannelsByNode& by_node, uint32_t node) {
  const auto found = by_node.find(node);
  return found == by_node.end() ? NodeChannels() : found->second;
}

bool have_one_clock(const Channel& a, const Channel& b) {
  return (a.interpolation == Interpolation::kStep) == (b.interpolation == Interpolation::kStep) &&
         a.times.size() == b.times.size() &&
         std::memcmp(a.times.data(), b.times.data(), a.times.size() * sizeof(float)) == 0;
}

}  // namespace

ClipMotion::ClipMotion(const AnimatedScene& animated, const JointPaths& paths, uint32_t morph_node, uint32_t clip_row,
                       Detail detail)
    : animated_(animated), paths_(paths), morph_node_(morph_node) {
  assert(clip_row < animated.timeline.channels.size());
  const ChannelsByNode& by_node = animated.timeline.channels[clip_row];
  tracks_.reserve(paths.steps.size());
  for (const JointPaths::Step& step : paths.steps) {
    const NodeChannels node = channels_of(by_node, step.node);
    tracks_.push_back({add_track(node, Property::kTranslation, detail), add_track(node, Property::kRotation, detail),
                       add_track(node, Property::kScale, detail)});
  }
  morph_track_ = add_track(channels_of(by_node, morph_node), Property::kMorphWeights, detail);
}

ClipMotion::Track ClipMotion::add_track(const NodeChannels& node, Property property, Detail detail) {
  Track added = {node.channels[static_cast<size_t>(property)]};
  if (added.channel == nullptr) return added;
  at_rest_ = false;
  if (node.varies[static_cast<size_t>(property)]) {
    if (detail == Detail::kEnvelope) {
      added.channel = &envelopes_.emplace_front(envelope_of(*added.channel));
    } else {
      added.clock = find_or_add_clock(*added.channel);
    }
  }
  if (added.channel->error > 0) has_errors_ = true;
  return added;
}

uint32_t ClipMotion::find_or_add_clock(const Channel& channel) {
  // Missing a match only costs time, and so would a long search where every channel has key times of its own.
  constexpr size_t kMostTries = 4;
  for (size_t tries = 0; tries < std::min(clocks_.size(), kMostTries); ++tries) {
    const size_t clock = clocks_.size() - 1 - tries;
    if (have_one_clock(*clocks_[clock], channel)) return static_cast<uint32_t>(clock);
  }
  if (channel.interpolation == Interpolation::kStep) has_jumps_ = true;
  clocks_.push_back(&channel);
  return static_cast<uint32_t>(clocks_.size() - 1);
}

bool ClipMotion::has_margins() const {
  return has_errors_ || animated_.margins.position > 0 || animated_.margins.angle > 0;
}

std::vector<Piece> ClipMotion::pieces(const Slice& slice) const {
  assert(slice.start <= slice.end);
  std::vector<float> cuts;
  std::vector<float> merged;
  for (const Channel* channel : clocks_) {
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
  const Channel* rotation = track(step, Property::kRotation).channel;
  const auto curve_of = [&](Property property, const glm::dvec3& at_rest) {
    const Channel* channel = track(step, property).channel;
    return channel == nullptr ? Bezier<glm::dvec3>::constant(at_rest) : vector_curve(*channel, piece);
  };
  return {.translation = curve_of(Property::kTranslation, rest.translation),
          .rotation = rotation == nullptr ? Turn{rest.rotation, rest.rotation} : rotation_curve(*rotation, piece),
          .scale = curve_of(Property::kScale, rest.scale),
          .angle_margin = angle_margin(step),
          .errors = errors(step)};
}

TransformErrors ClipMotion::errors(size_t step) const {
  if (!has_errors_) return {};
  return {.translation = error_of(track(step, Property::kTranslation)),
          .rotation = error_of(track(step, Property::kRotation)),
          .scale = error_of(track(step, Property::kScale))};
}

double ClipMotion::angle_margin(size_t step) const {
  if (animated_.margins.angle == 0) return 0;
  const auto has = [&](Property property) { return track(step, property).channel != nullptr; };
  const bool is_animated = has(Property::kTranslation) || has(Property::kRotation) || has(Property::kScale);
  const bool is_joint = animated_.is_joint[paths_.steps[step].node];
  return is_animated || is_joint ? animated_.margins.angle : 0;
}

size_t ClipMotion::morph_count() const {
  return morph_node_ == kNone ? 0 : animated_.scene.nodes[morph_node_].morph_weights.size();
}

Bezier<double> ClipMotion::morph_weight(size_t target, const Piece& piece) const {
  assert(target < morph_count());
  if (morph_track_.channel != nullptr) return weight_curve(*morph_track_.channel, target, piece);
  return Bezier<double>::constant(animated_.scene.nodes[morph_node_].morph_weights[target]);
}

double ClipMotion::morph_error() const { return error_of(morph_track_); }

}  // namespace cooker
