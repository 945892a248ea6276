#include "scene/scene.hpp"

#include <algorithm>

namespace cooker {

size_t value_width(const Channel& channel) {
  return channel.values.size() / channel.times.size() / (is_spline(channel) ? 3 : 1);
}

const char* property_name(Property property) {
  constexpr const char* kNames[] = {"translation", "rotation", "scale", "weights"};
  return kNames[static_cast<size_t>(property)];
}

bool has_geometry(const Scene& scene) {
  return std::any_of(scene.nodes.begin(), scene.nodes.end(), [&](const Node& node) {
    if (node.mesh == kNone) return false;
    const std::vector<Primitive>& primitives = scene.meshes[node.mesh].primitives;
    return std::any_of(primitives.begin(), primitives.end(), [](const Primitive& p) { return !p.indices.empty(); });
  });
}

std::vector<uint32_t> parents_first(const Scene& scene) {
  std::vector<uint32_t> order;
  std::vector<std::vector<uint32_t>> children(scene.nodes.size());
  for (uint32_t node = 0; node < scene.nodes.size(); ++node) {
    const uint32_t parent = scene.nodes[node].parent;
    (parent == kNone ? order : children[parent]).push_back(node);
  }
  for (size_t i = 0; i < order.size(); ++i) {
    const std::vector<uint32_t>& next = children[order[i]];
    order.insert(order.end(), next.begin(), next.end());
  }
  return order;
}

std::vector<uint32_t> node_depths(const Scene& scene) {
  std::vector<uint32_t> depths(scene.nodes.size());
  for (const uint32_t index : parents_first(scene)) {
    const uint32_t parent = scene.nodes[index].parent;
    depths[index] = parent == kNone ? 1 : depths[parent] + 1;
  }
  return depths;
}

std::vector<float> key_times(const Clip& clip) {
  std::vector<float> times;
  const std::vector<float>* previous = nullptr;
  for (const Channel& channel : clip.channels) {
    if (previous == nullptr || channel.times != *previous) {  // Baked clips repeat one list for every channel.
      times.insert(times.end(), channel.times.begin(), channel.times.end());
    }
    previous = &channel.times;
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.empty()) times.push_back(0);
  return times;
}

std::vector<uint32_t> used_vertices(const Primitive& primitive) {
  std::vector<uint8_t> used(primitive.positions.size());
  for (const uint32_t vertex : primitive.indices) used[vertex] = 1;
  std::vector<uint32_t> vertices;
  for (uint32_t vertex = 0; vertex < used.size(); ++vertex) {
    if (used[vertex] != 0) vertices.push_back(vertex);
  }
  return vertices;
}

}  // namespace cooker
