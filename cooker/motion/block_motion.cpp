#include "motion/block_motion.hpp"

#include <algorithm>
#include <cassert>
#include <type_traits>

namespace cooker {
namespace {

VectorLanes in_every_lane(const glm::dvec3& v) { return {filled(v.x), filled(v.y), filled(v.z)}; }

// Exact, with no rounding to allow for.
const BoundedAffine& identity_motion() {
  static const BoundedAffine kIdentity = [] {
    BoundedAffine motion;
    fixed_motion(fixed_map(glm::dmat4x3(1)), in_every_lane(glm::dvec3(0)), 0, motion);
    return motion;
  }();
  return kIdentity;
}

template <typename Value>
Value first_value(const Channel& channel) {
  constexpr size_t kWidth = std::is_same_v<Value, glm::dquat> ? 4 : 3;
  const float* v = &channel.values[is_spline(channel) ? kWidth : 0];
  if constexpr (kWidth == 4) {
    return Value(v[3], v[0], v[1], v[2]);
  } else {
    return Value(v[0], v[1], v[2]);
  }
}

}  // namespace

BlockMotion::BlockMotion(const AnimatedScene& animated, const JointPaths& paths)
    : animated_(animated),
      paths_(paths),
      step_maps_(paths.steps.size()),
      target_maps_(paths.targets.size()),
      steps_(paths.steps.size()),
      joints_(paths.targets.size()) {
  for (size_t step = 0; step < paths.steps.size(); ++step) {
    if (const std::optional<glm::dmat4>& matrix = animated.scene.nodes[paths.steps[step].node].matrix) {
      const glm::dmat4x3 affine(*matrix);
      step_maps_[step] = paths.steps[step].upward ? fixed_inverse(affine) : fixed_map(affine);
    }
  }
  for (size_t target = 0; target < paths.targets.size(); ++target) {
    const Frame& frame = paths.targets[target].frame;
    if (frame != paths.origin) target_maps_[target] = fixed_map(frame.node_from_frame);
  }
  const FixedMap origin = fixed_inverse(paths.origin.node_from_frame);
  fixed_motion(origin, in_every_lane(origin.matrix[3]), 0, origin_from_node_);
}

void BlockMotion::start_block(const ClipMotion& clip, const PieceBlock& block) {
  clip_ = &clip;
  block_ = block;
  ++block_number_;
  key_angles_.fill(0);
  keys_.resize(clip.clocks().size());
  weights_.resize(clip.morph_count());
}

const BoundedAffine& BlockMotion::joint(uint32_t target) {
  assert(clip_ != nullptr && target < joints_.size());
  const std::optional<FixedMap>& frame = target_maps_[target];
  if (!frame) return identity_motion();
  Cached<BoundedAffine>& cached = joints_[target];
  if (cached.block != block_number_) {
    const BoundedAffine& outer = origin_from(paths_.targets[target].step);
    fixed_motion(*frame, outer.pivot, 0, inner_);
    compose(outer, inner_, cached.value);
    cached.block = block_number_;
  }
  return cached.value;
}

const WeightLanes& BlockMotion::morph_weight(uint32_t target) {
  assert(target < weights_.size());
  Cached<WeightLanes>& cached = weights_[target];
  if (cached.block != block_number_) {
    const bool varies = clip_->morph_track().clock != kNone;
    Bezier<double> weight = clip_->morph_weight(target, block_[0]);
    for (size_t lane = 0; lane < kLaneCount; ++lane) {
      if (varies && lane > 0) weight = clip_->morph_weight(target, block_[lane]);
      set_lane(cached.value, lane, weight);
    }
    cached.block = block_number_;
  }
  return cached.value;
}

Lanes BlockMotion::position_slack() {
  const double margin = animated_.margins.position;
  if (margin == 0 || paths_.origin.node == kNone) return filled(margin);
  // The origin may be off one way and the target the other. The margin is in the scene's units.
  assert(paths_.targets.back().frame == Frame());
  Lanes slack = joint(static_cast<uint32_t>(joints_.size() - 1)).linear.size;
  for (double& stretch : slack) stretch *= 2 * margin;
  return slack;
}

// A loop, because a path can be too long for recursion.
const BoundedAffine& BlockMotion::origin_from(uint32_t step) {
  for (; step != kNone && steps_[step].block != block_number_; step = paths_.steps[step].previous)
    missing_steps_.push_back(step);
  const BoundedAffine* outer = step == kNone ? &origin_from_node_ : &steps_[step].value;
  for (; !missing_steps_.empty(); missing_steps_.pop_back()) {
    Cached<BoundedAffine>& next = steps_[missing_steps_.back()];
    cross(missing_steps_.back(), *outer, next.value);
    next.block = block_number_;
    outer = &next.value;
  }
  return *outer;
}

void BlockMotion::cross(uint32_t step, const BoundedAffine& outer, BoundedAffine& result) {
  if (const std::optional<FixedMap>& map = step_maps_[step]) {
    fixed_motion(*map, outer.pivot, clip_->angle_margin(step), inner_);
  } else {
    read_node(step);
    if (paths_.steps[step].upward) {
      node_from_parent(node_, inner_);
    } else {
      parent_from_node(node_, inner_);
    }
  }
  compose(outer, inner_, result);
}

template <typename Value, typename Curves>
void BlockMotion::read_track(const ClipMotion::Track& track, const Value& at_rest, Curves& curves) {
  if (track.clock == kNone) {
    hold(track.channel == nullptr ? at_rest : first_value<Value>(*track.channel), curves);
    return;
  }
  Cached<KeyLanes>& keys = keys_[track.clock];
  if (keys.block != block_number_) keys = {locate_keys(*track.channel, block_), block_number_};
  follow(*track.channel, block_, keys.value, curves);
}

void BlockMotion::read_node(uint32_t step) {
  const Transform& rest = animated_.scene.nodes[paths_.steps[step].node].rest;
  read_track(clip_->track(step, Property::kRotation), rest.rotation, node_.rotation);
  read_track(clip_->track(step, Property::kTranslation), rest.translation, node_.translation);
  read_track(clip_->track(step, Property::kScale), rest.scale, node_.scale);
  node_.angle_margin = clip_->angle_margin(step);
  node_.errors = clip_->errors(step);
  for (size_t lane = 0; lane < kLaneCount; ++lane)
    key_angles_[lane] = std::max(key_angles_[lane], node_.rotation.key_angle[lane]);
}

}  // namespace cooker
