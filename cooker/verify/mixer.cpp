#include "verify/mixer.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace cooker {
namespace {

constexpr int kDeepestTree = 3;

uint64_t channel_key(uint32_t node, Property property) { return uint64_t{node} << 2 | static_cast<uint64_t>(property); }

glm::dvec3 as_vector(const std::vector<double>& v) { return {v[0], v[1], v[2]}; }
glm::dquat as_rotation(const std::vector<double>& v) { return glm::normalize(glm::dquat(v[3], v[0], v[1], v[2])); }
std::vector<double> as_numbers(const glm::dquat& q) { return {q.x, q.y, q.z, q.w}; }
std::vector<double> as_numbers(const glm::dvec3& v) { return {v.x, v.y, v.z}; }

std::vector<double> rest_numbers(const Node& node, Property property) {
  if (property == Property::kTranslation) return as_numbers(node.rest.translation);
  if (property == Property::kRotation) return as_numbers(node.rest.rotation);
  if (property == Property::kScale) return as_numbers(node.rest.scale);
  return {node.morph_weights.begin(), node.morph_weights.end()};
}

// Where the source's own curve may be, for a channel that was resampled.
void add_error(const Channel& channel, std::vector<double>& value, Dice& dice) {
  if (channel.error == 0) return;
  if (channel.property == Property::kRotation) {
    value = as_numbers(as_rotation(value) * dice.rotation(channel.error));
  } else if (channel.property == Property::kTranslation) {
    value = as_numbers(as_vector(value) + channel.error * dice.direction());
  } else {
    for (double& number : value) number += dice.one_in(2) ? channel.error : -channel.error;
  }
}

// A slerp of two, or a normalised sum of several that are each brought to the side of the first.
std::vector<double> mix_rotations(const std::vector<std::vector<double>>& inputs, const std::vector<double>& weights,
                                  bool slerp) {
  const glm::dquat first = as_rotation(inputs[0]);
  if (slerp && inputs.size() == 2)
    return as_numbers(glm::normalize(glm::slerp(first, as_rotation(inputs[1]), weights[1])));
  glm::dquat sum(0, 0, 0, 0);
  for (size_t i = 0; i < inputs.size(); ++i) {
    const glm::dquat input = as_rotation(inputs[i]);
    sum += input * (glm::dot(first, input) < 0 ? -weights[i] : weights[i]);
  }
  return as_numbers(glm::normalize(sum));
}

}  // namespace

Pose to_pose(const Scene& scene, const LocalPose& local) {
  Pose pose{local.parent_from_node, local.morph_weights};
  for (const uint32_t node : parents_first(scene)) {
    const uint32_t parent = scene.nodes[node].parent;
    if (parent != kNone) pose.scene_from_node[node] = pose.scene_from_node[parent] * local.parent_from_node[node];
  }
  return pose;
}

Mixer::Mixer(const Scene& scene, std::vector<uint32_t> clips, std::vector<double> turns)
    : scene_(scene),
      turns_(std::move(turns)),
      clips_(std::move(clips)),
      keys_(clips_.size(), {0}),
      channels_(clips_.size()) {
  for (size_t i = 0; i < clips_.size(); ++i) {
    if (clips_[i] == kNone) continue;
    const Clip& clip = scene.clips[clips_[i]];
    keys_[i] = key_times(clip);
    for (const Channel& channel : clip.channels) channels_[i][channel_key(channel.node, channel.property)] = &channel;
  }
}

LocalPose Mixer::mix(Dice& dice) const {
  const bool together = dice.one_in(2);
  const Dice shared(dice.next());
  LocalPose pose;
  for (uint32_t node = 0; node < scene_.nodes.size(); ++node) {
    const auto value = [&](Property property) {
      return tree(node, property, together ? shared : Dice(dice.next()), kDeepestTree);
    };
    pose.mixed.push_back({{as_vector(value(Property::kTranslation)), as_rotation(value(Property::kRotation)),
                           as_vector(value(Property::kScale))},
                          turn(node, dice)});
    pose.parent_from_node.push_back(parent_from_node(node, pose.mixed.back()));
    pose.morph_weights.push_back(value(Property::kMorphWeights));
  }
  return pose;
}

void Mixer::remix(uint32_t node, MixedNode& mixed, Dice& dice) const {
  const auto value = [&](Property property) { return tree(node, property, Dice(dice.next()), kDeepestTree); };
  const size_t part = dice.below(8);
  if (part < 2) {
    mixed.blended.translation = as_vector(value(Property::kTranslation));
  } else if (part == 2) {
    mixed.blended.scale = as_vector(value(Property::kScale));
  } else if (part < 5 && !turns_.empty() && turns_[node] > 0) {
    mixed.turn = turn(node, dice);
  } else {
    mixed.blended.rotation = as_rotation(value(Property::kRotation));
  }
}

std::vector<double> Mixer::mix_weights(uint32_t node, Dice& dice) const {
  return tree(node, Property::kMorphWeights, Dice(dice.next()), kDeepestTree);
}

glm::dmat4 Mixer::parent_from_node(uint32_t node, const MixedNode& mixed) const {
  const std::optional<glm::dmat4>& matrix = scene_.nodes[node].matrix;
  if (!matrix) return to_matrix({mixed.blended.translation, mixed.blended.rotation * mixed.turn, mixed.blended.scale});
  glm::dmat4 turned = glm::mat4_cast(mixed.turn) * *matrix;
  turned[3] = (*matrix)[3];
  return turned;
}

glm::dquat Mixer::turn(uint32_t node, Dice& dice) const {
  return turns_.empty() || turns_[node] == 0 ? glm::dquat(1, 0, 0, 0) : dice.rotation(turns_[node]);
}

Mixer::Value Mixer::tree(uint32_t node, Property property, Dice dice, int depth) const {
  if (property == Property::kMorphWeights && scene_.nodes[node].morph_weights.empty()) return {};
  // Deep trees drift towards the middle, so most are shallow.
  if (depth == 0 || dice.below(5) < (depth == kDeepestTree ? 2U : 4U)) return leaf(node, property, dice);
  const size_t count = dice.one_in(4) ? 3 + dice.below(2) : 2;
  std::vector<Value> inputs;
  std::vector<double> weights;
  double total = 0;
  for (size_t i = 0; i < count; ++i) {
    inputs.push_back(tree(node, property, Dice(dice.next()), depth - 1));
    total += weights.emplace_back(dice.between(0.001, 1));
  }
  for (double& weight : weights) weight /= total;
  if (property == Property::kRotation) return mix_rotations(inputs, weights, dice.one_in(2));
  Value sum(inputs[0].size());
  for (size_t i = 0; i < count; ++i) {
    for (size_t k = 0; k < sum.size(); ++k) sum[k] += weights[i] * inputs[i][k];
  }
  return sum;
}

Mixer::Value Mixer::leaf(uint32_t node, Property property, Dice dice) const {
  const size_t clip = dice.below(clips_.size());
  const auto found = channels_[clip].find(channel_key(node, property));
  if (found == channels_[clip].end()) return rest_numbers(scene_.nodes[node], property);
  const std::vector<float>& keys = keys_[clip];
  const double time = dice.one_in(2) ? keys[dice.below(keys.size())] : dice.between(keys.front(), keys.back());
  Value value = sample_channel(*found->second, time, dice.one_in(2) ? RotationBlend::kSlerp : RotationBlend::kNlerp);
  add_error(*found->second, value, dice);
  return value;
}

void disturb(LocalPose& pose, double low, double high, Dice& dice) {
  // Gentle poses keep their cones, and so test them. Violent ones test what gives a cone up.
  const double strength = std::pow(10, dice.between(-2, 0));
  const bool moves = dice.one_in(2), scales = dice.one_in(3), mirrors = dice.one_in(6);
  for (glm::dmat4& matrix : pose.parent_from_node) {
    Transform change{.rotation = dice.rotation(strength * std::numbers::pi)};
    if (scales) change.scale += dice.vector(strength);
    if (mirrors && dice.one_in(4)) change.scale[static_cast<int>(dice.below(3))] *= dice.one_in(4) ? 0 : -1;
    matrix *= to_matrix(change);
    if (moves) matrix[3] += glm::dvec4(dice.vector(strength * glm::length(glm::dvec3(matrix[3]))), 0);
  }
  if (dice.one_in(4)) return;
  for (std::vector<double>& weights : pose.morph_weights) {
    for (double& weight : weights) weight = dice.one_in(3) ? dice.between(low, high) : dice.one_in(2) ? low : high;
  }
}

}  // namespace cooker
