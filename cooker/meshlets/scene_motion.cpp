#include "meshlets/scene_motion.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for.h>

namespace cooker {
namespace {

std::vector<uint32_t> collapse_depths(const Scene& scene, const std::vector<uint32_t>& depths) {
  constexpr double kNearZero = 0.05;  // Of the largest scale that the node takes.
  std::vector<bool> collapses(scene.nodes.size());
  for (const Clip& clip : scene.clips) {
    for (const Channel& channel : clip.channels) {
      if (channel.property != Property::kScale) continue;
      glm::dvec3 low(HUGE_VAL), high(-HUGE_VAL);
      const int steps = channel.interpolation == Interpolation::kCubicSpline ? 8 : 1;
      for (size_t key = 0; key < channel.times.size(); ++key) {
        for (int step = 0; step < steps; ++step) {
          const double next = channel.times[std::min(key + 1, channel.times.size() - 1)];
          const std::vector<double> s =
              sample_channel(channel, std::lerp(double{channel.times[key]}, next, 1.0 * step / steps));
          low = glm::min(low, {s[0], s[1], s[2]});
          high = glm::max(high, {s[0], s[1], s[2]});
        }
      }
      const glm::dvec3 largest = glm::max(glm::max(high, -low), glm::abs(scene.nodes[channel.node].rest.scale));
      if (glm::any(glm::lessThanEqual(glm::max(low, -high) - channel.error, kNearZero * largest)))
        collapses[channel.node] = true;
    }
  }
  std::vector<uint32_t> result(scene.nodes.size());
  for (const uint32_t index : parents_first(scene)) {
    const Node& node = scene.nodes[index];
    const bool flat = glm::determinant(node.matrix ? *node.matrix : to_matrix(node.rest)) == 0;
    result[index] = collapses[index] || flat ? depths[index] : node.parent == kNone ? 0 : result[node.parent];
  }
  return result;
}

struct Extent {
  glm::dvec3 low{HUGE_VAL}, high{-HUGE_VAL};

  // By a few of its vertices.
  void add(const SceneMotion& motion, const Primitive& primitive, uint32_t node) {
    const std::vector<glm::dmat4> palette = palette_of(motion.scene, motion.rest, node, primitive);
    for (size_t i = 0; i < primitive.indices.size(); i += 1 + primitive.indices.size() / 256) {
      const glm::dvec3 point = skin_vertex(primitive, primitive.indices[i], palette, {});
      low = glm::min(low, point);
      high = glm::max(high, point);
    }
  }
  double size() const { return glm::distance(low, high); }
};

double scene_size(const SceneMotion& motion) {
  Extent extent;
  for (uint32_t node = 0; node < motion.scene.nodes.size(); ++node) {
    if (motion.scene.nodes[node].mesh == kNone) continue;
    for (const Primitive& primitive : motion.scene.meshes[motion.scene.nodes[node].mesh].primitives)
      extent.add(motion, primitive, node);
  }
  return extent.size();
}

}  // namespace

float share_of_scene(const SceneMotion& motion, const Primitive& primitive, uint32_t node) {
  constexpr double kSmallPart = 0.2;
  Extent extent;
  extent.add(motion, primitive, node);
  const double share = extent.size() / motion.size;
  return static_cast<float>(share > kSmallPart ? std::min(share, 1.0) : kSmallPart);
}

SceneMotion sample_motion(const Scene& scene) {
  SceneMotion motion{.scene = scene, .depths = node_depths(scene)};
  motion.collapse_depths = collapse_depths(scene, motion.depths);
  motion.rest = sample_pose(scene, Clip(), 0);
  motion.size = scene_size(motion);
  for (const Mesh& mesh : scene.meshes) {
    for (const Primitive& primitive : mesh.primitives) motion.triangles += primitive.indices.size() / 3;
  }
  if (!scene.skins.empty()) motion.blends = sample_blends(scene);
  const auto deforms = [](const Node& node) {
    return node.mesh != kNone && (node.skin != kNone || !node.morph_weights.empty());
  };
  if (scene.clips.empty() || std::none_of(scene.nodes.begin(), scene.nodes.end(), deforms)) return motion;

  const size_t runs =
      std::clamp<size_t>(50'000 / scene.nodes.size(), 1, std::clamp<size_t>(2 * scene.clips.size(), 4, 24));
  motion.poses.resize(runs * kPosesPerRun);
  tbb::parallel_for(size_t{0}, runs, [&](size_t run) {
    // Multiples of the golden ratio spread evenly, however few are taken.
    const double spread = std::fmod(0.5 + 0.6180339887498949 * static_cast<double>(run), 1.0);
    const size_t count = scene.clips.size();
    const Clip& clip =
        scene.clips[count <= runs ? run % count : static_cast<size_t>(spread * static_cast<double>(count))];
    const std::vector<float> keys = key_times(clip);
    for (size_t k = 0; k < kPosesPerRun; ++k) {
      const double share = (static_cast<double>(k) + spread) / kPosesPerRun;
      motion.poses[run * kPosesPerRun + k] =
          sample_pose(scene, clip, std::lerp(double{keys.front()}, double{keys.back()}, share));
    }
  });
  return motion;
}

}  // namespace cooker
