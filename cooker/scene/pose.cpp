#include "scene/pose.hpp"

#include <algorithm>
#include <cmath>

namespace cooker {
namespace {

glm::dvec4 blend_rotations(glm::dvec4 from, glm::dvec4 to, double u, RotationBlend blend) {
  const double sign = glm::dot(from, to) < 0 ? -1 : 1;
  from = glm::normalize(from);
  to = sign * glm::normalize(to);
  const double angle = 2 * std::atan2(glm::length(from - to), glm::length(from + to));
  if (blend == RotationBlend::kNlerp || angle < 1e-9) return glm::normalize((1 - u) * from + u * to);
  return (std::sin((1 - u) * angle) * from + std::sin(u * angle) * to) / std::sin(angle);
}

}  // namespace

glm::dmat4 to_matrix(const Transform& transform) {
  glm::dmat4 matrix = glm::mat4_cast(transform.rotation);
  for (int axis = 0; axis < 3; ++axis) matrix[axis] *= transform.scale[axis];
  matrix[3] = glm::dvec4(transform.translation, 1);
  return matrix;
}

std::vector<double> sample_channel(const Channel& channel, double time, RotationBlend blend) {
  const size_t width = value_width(channel);
  const bool cubic = is_spline(channel);
  const auto value_of = [&](size_t key) { return &channel.values[value_index(channel, key) * width]; };
  const std::vector<float>& times = channel.times;
  const auto next = static_cast<size_t>(std::upper_bound(times.begin(), times.end(), time) - times.begin());
  const float* from = value_of(next == 0 ? 0 : next - 1);
  std::vector<double> value(from, from + width);
  if (next == 0 || next == times.size() || channel.interpolation == Interpolation::kStep) return value;

  const float* to = value_of(next);
  const double span = double{times[next]} - times[next - 1];
  const double u = (time - times[next - 1]) / span;
  if (!cubic && channel.property == Property::kRotation) {
    const glm::dvec4 q = blend_rotations({from[0], from[1], from[2], from[3]}, {to[0], to[1], to[2], to[3]}, u, blend);
    return {q.x, q.y, q.z, q.w};
  }
  const double share = cubic ? u * u * (3 - 2 * u) : u;
  for (size_t i = 0; i < width; ++i) {
    value[i] = (1 - share) * from[i] + share * to[i];
    if (cubic) value[i] += span * u * (1 - u) * ((1 - u) * (from + width)[i] - u * (to - width)[i]);
  }
  return value;
}

Pose sample_pose(const Scene& scene, const Clip& clip, double time, RotationBlend blend) {
  Pose pose;
  std::vector<Transform> locals;
  for (const Node& node : scene.nodes) {
    locals.push_back(node.rest);
    pose.morph_weights.emplace_back(node.morph_weights.begin(), node.morph_weights.end());
  }
  for (const Channel& channel : clip.channels) {
    std::vector<double> v = sample_channel(channel, time, blend);
    Transform& local = locals[channel.node];
    switch (channel.property) {
      case Property::kTranslation:
        local.translation = {v[0], v[1], v[2]};
        break;
      case Property::kRotation:
        local.rotation = glm::normalize(glm::dquat(v[3], v[0], v[1], v[2]));
        break;
      case Property::kScale:
        local.scale = {v[0], v[1], v[2]};
        break;
      case Property::kMorphWeights:
        pose.morph_weights[channel.node] = std::move(v);
        break;
    }
  }
  pose.scene_from_node.resize(scene.nodes.size());
  for (const uint32_t index : parents_first(scene)) {
    const Node& node = scene.nodes[index];
    const glm::dmat4 parent_from_node = node.matrix ? *node.matrix : to_matrix(locals[index]);
    pose.scene_from_node[index] =
        node.parent == kNone ? parent_from_node : pose.scene_from_node[node.parent] * parent_from_node;
  }
  return pose;
}

std::vector<glm::dmat4> palette_of(const Scene& scene, const Pose& pose, uint32_t node, const Primitive& primitive) {
  const uint32_t skin_index = skin_of(scene.nodes[node], primitive);
  if (skin_index == kNone) return {pose.scene_from_node[node]};
  const Skin& skin = scene.skins[skin_index];
  std::vector<glm::dmat4> palette(skin.joints.size());
  for (size_t j = 0; j < palette.size(); ++j) palette[j] = pose.scene_from_node[skin.joints[j]] * skin.inverse_binds[j];
  return palette;
}

glm::dvec3 skin_vertex(const Primitive& primitive, uint32_t vertex, std::span<const glm::dmat4> palette,
                       std::span<const double> morph_weights) {
  glm::dvec4 morphed(primitive.positions[vertex], 1);
  for (size_t k = 0; k < morph_weights.size(); ++k) {
    morphed += morph_weights[k] * glm::dvec4(primitive.morph_targets[k].positions[vertex], 0);
  }
  if (palette.size() == 1) return palette[0] * morphed;
  glm::dvec4 sum(0);
  for (size_t slot = size_t{vertex} * primitive.influences, i = 0; i < primitive.influences; ++i, ++slot) {
    const double weight = primitive.weights[slot];
    if (weight > 0) sum += weight * (palette[primitive.joints[slot]] * morphed);
  }
  return sum / sum.w;
}

std::vector<glm::dvec3> skin_vertices(const Primitive& primitive, std::span<const glm::dmat4> palette,
                                      std::span<const double> morph_weights) {
  std::vector<glm::dvec3> positions(primitive.positions.size());
  for (uint32_t v = 0; v < positions.size(); ++v) positions[v] = skin_vertex(primitive, v, palette, morph_weights);
  return positions;
}

}  // namespace cooker
