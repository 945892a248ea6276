#include "output/glb_parts.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>
#include <glm/gtc/type_ptr.hpp>

namespace cooker {
namespace {

// glTF has engines normalise what a spline gives.
bool needs_unit_keys(const Channel& channel) {
  return channel.property == Property::kRotation && channel.interpolation != Interpolation::kCubicSpline;
}

}  // namespace

void write_transform(const Node& node, GltfJson& json) {
  for (const char* key : {"matrix", "translation", "rotation", "scale"}) json.erase(key);
  if (node.matrix) {
    json["matrix"] = std::vector(glm::value_ptr(*node.matrix), glm::value_ptr(*node.matrix) + 16);
    return;
  }
  const auto& [t, q, s] = node.rest;
  if (t != glm::dvec3(0)) json["translation"] = {t.x, t.y, t.z};
  if (q != Transform().rotation) json["rotation"] = {q.x, q.y, q.z, q.w};
  if (s != glm::dvec3(1)) json["scale"] = {s.x, s.y, s.z};
}

// glTF holds influences in sets of four, and a vertex may name a joint only once.
void write_influences(const Primitive& primitive, GlbBuffer& buffer, GltfJson& attributes) {
  const size_t count = primitive.positions.size(), slots = primitive.influences, sets = (slots + 3) / 4;
  std::vector<uint32_t> joints(4 * sets * count);
  std::vector<float> weights(joints.size());
  for (size_t v = 0; v < count; ++v) {
    const uint32_t* listed = primitive.joints.data() + v * slots;
    for (size_t slot = 0; slot < slots; ++slot) {
      if (primitive.weights[v * slots + slot] == 0) continue;
      size_t first = 0;
      while (listed[first] != listed[slot] || primitive.weights[v * slots + first] == 0) ++first;
      const size_t at = 4 * (first / 4 * count + v) + first % 4;
      joints[at] = listed[slot];
      weights[at] += primitive.weights[v * slots + slot];
    }
  }
  for (size_t set = 0; set < sets; ++set) {
    attributes[fmt::format("JOINTS_{}", set)] =
        buffer.add(std::span(joints).subspan(4 * set * count, 4 * count), 4, GlbBuffer::kVertices);
    attributes[fmt::format("WEIGHTS_{}", set)] =
        buffer.add(std::span(weights).subspan(4 * set * count, 4 * count), 4, GlbBuffer::kVertices);
  }
}

bool has_unit_keys(const Channel& channel, float tolerance) {
  for (size_t i = 0; needs_unit_keys(channel) && i < channel.values.size(); i += 4) {
    if (std::abs(glm::length(glm::make_vec4(&channel.values[i])) - 1) > tolerance) return false;
  }
  return true;
}

void write_channel(const Channel& channel, GlbBuffer& buffer, GltfJson& animation) {
  std::vector<float> values = channel.values;
  for (size_t i = 0; needs_unit_keys(channel) && i < values.size(); i += 4) {
    const float length = glm::length(glm::make_vec4(&values[i]));
    for (size_t k = 0; k < 4 && std::abs(length - 1) > 1e-5F; ++k) values[i + k] /= length;
  }
  const size_t width = channel.property == Property::kMorphWeights ? 1 : value_width(channel);
  const size_t sampler = animation["samplers"].size();
  animation["channels"].push_back(
      {{"sampler", sampler}, {"target", {{"node", channel.node}, {"path", property_name(channel.property)}}}});
  animation["samplers"].push_back(
      {{"input", buffer.add(channel.times, 1, GlbBuffer::kOther, true)},
       {"output", buffer.add(values, width, GlbBuffer::kOther)},
       {"interpolation", std::array{"STEP", "LINEAR", "CUBICSPLINE"}[static_cast<size_t>(channel.interpolation)]}});
}

GltfJson to_animation(const Scene& scene, const Clip& clip, GlbBuffer& buffer, GltfJson& nodes, GltfJson& roots) {
  GltfJson animation = {{"name", clip.name}, {"channels", GltfJson::array()}, {"samplers", GltfJson::array()}};
  for (const Channel& channel : clip.channels) {
    if (channel.property != Property::kMorphWeights || !scene.nodes[channel.node].morph_weights.empty())
      write_channel(channel, buffer, animation);
  }
  if (!animation["channels"].empty()) return animation;
  const auto still = static_cast<uint32_t>(nodes.size());
  nodes.push_back(GltfJson::object({{"name", "still"}}));
  roots.push_back(still);
  write_channel({.node = still, .times = {0}, .values = {0, 0, 0}}, buffer, animation);
  return animation;
}

}  // namespace cooker
