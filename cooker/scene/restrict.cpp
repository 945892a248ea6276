#include "scene/restrict.hpp"

#include <algorithm>
#include <numeric>

#include "scene/assumptions.hpp"

namespace cooker {
namespace {

// Returns the largest share of a vertex that goes to a joint which was not among its first `limit`.
double keep_largest_weights(Primitive& primitive, uint32_t limit) {
  double listed_late = 0;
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
      if (slot >= first + limit) listed_late = std::max(listed_late, primitive.weights[slot] / sum);
      joints.push_back(primitive.joints[slot]);
      weights.push_back(static_cast<float>(primitive.weights[slot] / sum));
    }
  }
  primitive.influences = limit;
  primitive.joints = std::move(joints);
  primitive.weights = std::move(weights);
  return listed_late;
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
  Occurrences unsorted;
  for (size_t index = 0; index < scene.meshes.size(); ++index) {
    double share = 0;
    for (Primitive& primitive : scene.meshes[index].primitives) {
      if (primitive.influences > limit) share = std::max(share, keep_largest_weights(primitive, limit));
    }
    // Two joints can put a vertex some ten meshlet radii apart.
    if (10 * share > kNoticeable) unsorted.add(label("mesh", index, scene.meshes[index].name), share);
  }
  if (!unsorted) return;
  warnings.push_back(
      fmt::format("{0}: the {1} largest weights of a vertex are not its first {1}, by a weight of up to {2:.2g}; the "
                  "bounds hold for an engine that keeps the largest",
                  unsorted.text(), limit, unsorted.largest()));
}

}  // namespace cooker
