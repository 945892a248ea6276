#include "scene/restrict.hpp"

#include <algorithm>
#include <numeric>

namespace cooker {
namespace {

// Returns whether the kept weights were also the first listed, for every vertex.
bool keep_largest_weights(Primitive& primitive, uint32_t limit) {
  bool listed_first = true;
  std::vector<uint32_t> joints;
  std::vector<float> weights;
  std::vector<size_t> slots(primitive.influences);
  for (size_t first = 0; first < primitive.weights.size(); first += slots.size()) {
    std::iota(slots.begin(), slots.end(), first);
    std::stable_sort(slots.begin(), slots.end(),
                     [&](size_t a, size_t b) { return primitive.weights[a] > primitive.weights[b]; });
    const std::span<const size_t> kept(slots.data(), limit);
    double sum = 0;
    for (const size_t slot : kept) sum += primitive.weights[slot];
    for (const size_t slot : kept) {
      listed_first = listed_first && slot < first + limit;
      joints.push_back(primitive.joints[slot]);
      weights.push_back(static_cast<float>(primitive.weights[slot] / sum));
    }
  }
  primitive.influences = limit;
  primitive.joints = std::move(joints);
  primitive.weights = std::move(weights);
  return listed_first;
}

}  // namespace

void keep_clips(Scene& scene, std::span<const uint32_t> positions) {
  std::vector<Clip> kept;
  for (const uint32_t position : positions) {
    Clip& clip = kept.emplace_back(std::move(scene.clips[position]));
    if (clip.source_index == kNone) clip.source_index = position;
  }
  scene.clips = std::move(kept);
}

void limit_influences(Scene& scene, uint32_t limit, Warnings& warnings) {
  if (limit == 0) return;
  for (Mesh& mesh : scene.meshes) {
    bool listed_first = true;
    for (Primitive& primitive : mesh.primitives) {
      if (primitive.influences > limit && !keep_largest_weights(primitive, limit)) listed_first = false;
    }
    if (!listed_first) {
      warnings.push_back(
          fmt::format("mesh {0}: the {1} largest weights of a vertex are not its first {1}; the bounds "
                      "hold for an engine that keeps the largest",
                      in_quotes(mesh.name), limit));
    }
  }
}

}  // namespace cooker
