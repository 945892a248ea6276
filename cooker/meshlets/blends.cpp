#include "meshlets/blends.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace cooker {
namespace {

using Locals = std::vector<Transform>;  // Per node.

// From 0 to 1. Unlike the standard distributions, it is the same with every library.
double fraction(std::mt19937& engine) { return 0x1p-32 * static_cast<double>(engine()); }

Locals locals_at(const Scene& scene, const Clip& clip, double share) {
  Locals locals;
  locals.reserve(scene.nodes.size());
  for (const Node& node : scene.nodes) locals.push_back(node.rest);
  double start = HUGE_VAL, end = -HUGE_VAL;
  for (const Channel& channel : clip.channels) {
    start = std::min<double>(start, channel.times.front());
    end = std::max<double>(end, channel.times.back());
  }
  for (const Channel& channel : clip.channels) {
    if (channel.property == Property::kMorphWeights) continue;
    const std::vector<double> v = sample_channel(channel, std::lerp(start, end, share), RotationBlend::kNlerp);
    Transform& local = locals[channel.node];
    if (channel.property == Property::kTranslation) local.translation = {v[0], v[1], v[2]};
    if (channel.property == Property::kRotation) local.rotation = glm::normalize(glm::dquat(v[3], v[0], v[1], v[2]));
    if (channel.property == Property::kScale) local.scale = {v[0], v[1], v[2]};
  }
  return locals;
}

glm::dquat on_side_of(const glm::dquat& reference, const glm::dquat& q) { return glm::dot(reference, q) < 0 ? -q : q; }

// The geometric median, by Weiszfeld's iteration. It stays with what most clips do, where a mean would follow the few
// that do much; and those get no cones anyway.
glm::dquat median_rotation(const std::vector<Locals>& instants, size_t node) {
  glm::dquat median = instants[0][node].rotation;
  for (const double softness : {10.0, 0.1, 0.05, 0.02, 0.02, 0.02, 0.02}) {
    glm::dquat sum = median * 1e-3;
    for (const Locals& instant : instants) {
      const glm::dquat q = on_side_of(median, instant[node].rotation);
      sum += q / (glm::length(q - median) + softness);
    }
    median = glm::normalize(sum);
  }
  return median;
}

// The scale is a median too, so that a clip that shrinks a joint to nothing does not count.
Transform middle_of(const std::vector<Locals>& instants, size_t node) {
  Transform middle = {glm::dvec3(0), median_rotation(instants, node)};
  std::vector<glm::dvec3> scales;
  scales.reserve(instants.size());
  for (const Locals& instant : instants) {
    middle.translation += instant[node].translation / static_cast<double>(instants.size());
    scales.push_back(instant[node].scale);
  }
  std::stable_sort(scales.begin(), scales.end(), [](const glm::dvec3& a, const glm::dvec3& b) {
    return std::abs(a.x * a.y * a.z) < std::abs(b.x * b.y * b.z);
  });
  middle.scale = scales[scales.size() / 2];
  return middle;
}

Transform mix_of(const Transform& a, const Transform& b, double share) {
  return {glm::mix(a.translation, b.translation, share),
          glm::normalize(a.rotation * (1 - share) + on_side_of(a.rotation, b.rotation) * share),
          glm::mix(a.scale, b.scale, share)};
}

Pose pose_from(const Scene& scene, std::span<const uint32_t> order, const Locals& locals) {
  Pose pose{.scene_from_node = std::vector<glm::dmat4>(scene.nodes.size())};
  for (const uint32_t index : order) {
    const Node& node = scene.nodes[index];
    // No clip moves a node that has a matrix, so its local transform is only the little turn.
    const glm::dmat4 local =
        node.matrix ? *node.matrix * glm::mat4_cast(locals[index].rotation) : to_matrix(locals[index]);
    pose.scene_from_node[index] = node.parent == kNone ? local : pose.scene_from_node[node.parent] * local;
  }
  return pose;
}

}  // namespace

SampledBlends sample_blends(const Scene& scene) {
  const size_t count = std::clamp<size_t>(200'000 / scene.nodes.size(), 4, 48);
  std::mt19937 engine(1);
  std::vector<Locals> instants;
  for (size_t i = 0; i < count; ++i) {
    // Multiples of the golden ratio spread evenly over a clip.
    const double share = std::fmod(0.6180339887498949 * static_cast<double>(i), 1.0);
    const Clip at_rest;
    instants.push_back(
        locals_at(scene, scene.clips.empty() ? at_rest : scene.clips[i * scene.clips.size() / count], share));
  }
  const std::vector<uint32_t> order = parents_first(scene);
  Locals locals(scene.nodes.size());
  for (size_t node = 0; node < locals.size(); ++node) locals[node] = middle_of(instants, node);
  SampledBlends blends{.typical = pose_from(scene, order, locals)};

  // In quaternion units, so about 2 degrees about each axis, or 20 where there are no clips to learn from.
  const double turn = scene.clips.empty() ? 0.17 : 0.02;
  for (const Locals& instant : instants) {
    const Locals& other = instants[engine() % count];
    const double share = fraction(engine);
    for (size_t node = 0; node < locals.size(); ++node) {
      glm::dvec3 axis;
      for (int k = 0; k < 3; ++k) axis[k] = turn * (2 * fraction(engine) - 1);
      locals[node] = mix_of(instant[node], other[node], share);
      locals[node].rotation *= glm::normalize(glm::dquat(1, axis));
    }
    blends.poses.push_back(pose_from(scene, order, locals));
  }
  return blends;
}

}  // namespace cooker
