#include "motion/random_motion.hpp"

namespace cooker {
namespace {

constexpr float kFirstKey = 1;
constexpr float kLastKey = 3;

double either_sign(Random& random, double size) { return random.one_in(2) ? size : -size; }

std::vector<double> numbers_of(const glm::dvec3& v) { return {v.x, v.y, v.z}; }
std::vector<double> numbers_of(const glm::dquat& q) { return {q.x, q.y, q.z, q.w}; }

std::array<std::vector<double>, 2> random_keys(Random& random, Property property) {
  if (property == Property::kMorphWeights) return {{{random.between(-1, 2)}, {random.between(-1, 2)}}};
  if (property == Property::kTranslation) return {numbers_of(random.vector(1)), numbers_of(random.vector(1))};
  if (property == Property::kRotation) {
    const glm::dquat from = random.rotation();
    const glm::dquat to = from * random.rotation(random.one_in(2) ? 179.5 : 30);
    return {numbers_of(from), numbers_of(to * either_sign(random, 1))};
  }
  const double sign = either_sign(random, 1);
  const bool is_uniform = random.one_in(2);
  const auto scale = [&] {
    return sign * (1.0 + (is_uniform ? glm::dvec3(random.between(-0.5, 0.5)) : random.vector(0.5)));
  };
  return {numbers_of(scale()), numbers_of(scale())};
}

// Sets one property to its channel's value, moved by `error`.
void play_into(Transform& transform, const Channel& channel, double time, RotationBlend blend, double error,
               Random& random) {
  const std::vector<double> v = sample_channel(channel, time, blend);
  if (channel.property == Property::kRotation) {
    transform.rotation = glm::normalize(glm::dquat(v[3], v[0], v[1], v[2]));
    if (error > 0) transform.rotation *= glm::angleAxis(error, random.direction());
  } else if (channel.property == Property::kTranslation) {
    transform.translation = {v[0], v[1], v[2]};
    if (error > 0) transform.translation += error * random.direction();
  } else {
    for (int axis = 0; axis < 3; ++axis) transform.scale[axis] = v[axis] + (error > 0 ? either_sign(random, error) : 0);
  }
}

}  // namespace

Channel random_channel(Random& random, Property property, Interpolation interpolation) {
  Channel channel{.property = property, .interpolation = interpolation, .times = {kFirstKey, kLastKey}};
  const double slope = property == Property::kScale || random.one_in(2) ? 0.2 : 2;
  const auto add_tangent = [&](size_t width) {
    if (interpolation != Interpolation::kCubicSpline) return;
    for (size_t i = 0; i < width; ++i) channel.values.push_back(static_cast<float>(random.between(-slope, slope)));
  };
  for (const std::vector<double>& key : random_keys(random, property)) {
    add_tangent(key.size());
    for (const double number : key) channel.values.push_back(static_cast<float>(number));
    add_tangent(key.size());
  }
  return channel;
}

Piece random_piece(Random& random, Pace pace) {
  if (random.one_in(3)) return {kFirstKey, kLastKey, pace};
  const double length = random.between(0.05, 1);
  const double start = random.between(kFirstKey, kLastKey - length);
  return {start, start + length, pace};
}

PieceBlock random_block(Random& random) {
  PieceBlock block;
  for (Piece& piece : block) piece = random_piece(random, static_cast<Pace>(random.below(3)));
  return block;
}

glm::dmat3 played_rotation(const Channel& channel, double time, RotationBlend blend) {
  const std::vector<double> q = sample_channel(channel, time, blend);
  return glm::mat3_cast(glm::normalize(glm::dquat(q[3], q[0], q[1], q[2])));
}

// The columns of a high power of M^T M point along the direction that M stretches most.
double operator_norm(const glm::dmat3& matrix) {
  glm::dmat3 power = glm::transpose(matrix) * matrix;
  for (int squaring = 0; squaring < 4; ++squaring) {
    const double trace = power[0][0] + power[1][1] + power[2][2];
    if (trace == 0) return 0;
    power /= trace;
    power *= power;
  }
  double norm = 0;
  for (int column = 0; column < 3; ++column) {
    const double length = glm::length(power[column]);
    if (length > 0) norm = std::max(norm, glm::length(matrix * power[column]) / length);
  }
  return norm;
}

RandomNode::RandomNode(Random& random) {
  for (const Property property : {Property::kTranslation, Property::kRotation, Property::kScale}) {
    const Interpolation interpolation = random.one_in(3) ? Interpolation::kCubicSpline : Interpolation::kLinear;
    Channel channel = random_channel(random, property, interpolation);
    if (random.one_in(2)) {
      channel.times.pop_back();
      channel.values.resize(channel.values.size() / 2);
    }
    if (random.one_in(3)) channel.error = random.between(0, 0.2);
    clip.channels.push_back(channel);
  }
  if (random.one_in(6)) angle_margin = random.between(0, 0.2);
}

NodeCurves RandomNode::curves(const Piece& piece) const {
  const std::vector<Channel>& channels = clip.channels;
  return {.translation = vector_curve(channels[0], piece),
          .rotation = rotation_curve(channels[1], piece),
          .scale = vector_curve(channels[2], piece),
          .angle_margin = angle_margin,
          .errors = {channels[0].error, channels[1].error, channels[2].error}};
}

NodeLanes RandomNode::lanes(const PieceBlock& block) const {
  const std::vector<Channel>& channels = clip.channels;
  NodeLanes node{.angle_margin = angle_margin, .errors = {channels[0].error, channels[1].error, channels[2].error}};
  follow(channels[0], block, locate_keys(channels[0], block), node.translation);
  follow(channels[1], block, locate_keys(channels[1], block), node.rotation);
  follow(channels[2], block, locate_keys(channels[2], block), node.scale);
  return node;
}

glm::dmat4 RandomNode::played(double time, RotationBlend blend) const {
  return sample_pose({.nodes = {{}}}, clip, time, blend).scene_from_node[0];
}

glm::dmat4 RandomNode::strayed(double time, RotationBlend blend, Random& random) const {
  Transform transform;
  for (const Channel& channel : clip.channels) {
    const double margin = channel.property == Property::kRotation ? angle_margin : 0;
    play_into(transform, channel, time, blend, channel.error + margin, random);
  }
  return to_matrix(transform);
}

Pose strayed_pose(const Scene& scene, const Clip& clip, double time, RotationBlend blend, Random& random) {
  Scene posed{.nodes = scene.nodes};
  for (const Channel& channel : clip.channels) {
    if (channel.property != Property::kMorphWeights)
      play_into(posed.nodes[channel.node].rest, channel, time, blend, channel.error, random);
  }
  Pose pose = sample_pose(posed, Clip(), 0);
  for (const Channel& channel : clip.channels) {
    if (channel.property != Property::kMorphWeights) continue;
    pose.morph_weights[channel.node] = sample_channel(channel, time);
    for (double& weight : pose.morph_weights[channel.node]) weight += either_sign(random, channel.error);
  }
  return pose;
}

}  // namespace cooker
