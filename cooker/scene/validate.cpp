#include "scene/validate.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include <glm/gtc/type_ptr.hpp>

#include "scene/assumptions.hpp"
#include "scene/decompose.hpp"

namespace cooker {
namespace {

// Float and 16-bit weights are within this of what was meant.
constexpr double kWeightRounding = 1e-5;

template <typename T>
size_t first_unusable(const T* numbers, size_t count) {
  return static_cast<size_t>(
      std::find_if(numbers, numbers + count, [](T x) { return !(std::abs(x) <= static_cast<T>(kLargestNumber)); }) -
      numbers);
}

template <typename T>
void check_numbers(std::string_view place, std::string_view what, const T* numbers, size_t count) {
  const size_t at = first_unusable(numbers, count);
  if (at < count)
    fail("{}: {} holds {}, which is not a finite number below {}", place, what, numbers[at], kLargestNumber);
}

void check_points(std::string_view place, std::string_view what, const std::vector<glm::vec3>& points) {
  const size_t at = first_unusable(reinterpret_cast<const float*>(points.data()), 3 * points.size()) / 3;
  if (at < points.size()) check_numbers(fmt::format("{}, vertex {}", place, at), what, glm::value_ptr(points[at]), 3);
}

void make_affine(std::string_view place, std::string_view what, glm::dmat4& matrix) {
  check_numbers(place, what, glm::value_ptr(matrix), 16);
  for (int column = 0; column < 4; ++column) {
    const double expected = column == 3 ? 1 : 0;
    if (std::abs(matrix[column][3] - expected) > 1e-4)
      fail("{}: {} is not affine: its last row is not 0, 0, 0, 1", place, what);
    matrix[column][3] = expected;
  }
}

// Returns the length that each rest rotation had.
std::vector<double> validate_nodes(Scene& scene, const Limits& limits) {
  std::vector<double> lengths;
  const std::vector<uint32_t> depths = node_depths(scene);
  for (size_t index = 0; index < scene.nodes.size(); ++index) {
    Node& node = scene.nodes[index];
    const std::string place = label("node", index, node.name);
    if (depths[index] == 0) fail("{}: its ancestors form a cycle", place);
    check_limit(place, depths[index], limits.depth, "levels of nodes");
    check_numbers(place, "its translation", glm::value_ptr(node.rest.translation), 3);
    check_numbers(place, "its rotation", glm::value_ptr(node.rest.rotation), 4);
    check_numbers(place, "its scale", glm::value_ptr(node.rest.scale), 3);
    check_numbers(place, "its list of morph weights", node.morph_weights.data(), node.morph_weights.size());
    if (glm::length(node.rest.rotation) < 1e-6) fail("{}: its rotation is a zero quaternion", place);
    lengths.push_back(glm::length(node.rest.rotation));
    node.rest.rotation = glm::normalize(node.rest.rotation);
    if (node.matrix) make_affine(place, "its matrix", *node.matrix);
    for (glm::dmat4& copy : node.copies) make_affine(place, "an instance's transform", copy);
    if (node.skin != kNone && !node.copies.empty())
      fail("{}: GPU instancing of a skinned mesh has no defined result", place);
  }
  return lengths;
}

// What was put right in the meshes that are skinned.
struct MeshRepairs {
  std::vector<WeightSum> sums;
  size_t unweighted = 0;
  std::string first_unweighted;  // Its place.
};

// Gives the sum that they had, or 0 if there were none to go by.
double normalise_weights(std::string_view place, size_t vertex, Primitive& primitive) {
  const size_t slots = primitive.influences;
  const std::span<float> weights(&primitive.weights[vertex * slots], slots);
  // Exporters that divide a vertex's zero weights by their sum write NaN.
  if (std::any_of(weights.begin(), weights.end(), [](float weight) { return std::isnan(weight); }))
    std::fill(weights.begin(), weights.end(), 0.0F);
  double sum = 0;
  for (float& weight : weights) {
    if (weight < -kWeightRounding) fail("{}, vertex {}: weight {} is negative", place, vertex, weight);
    if (!std::isfinite(weight)) fail("{}, vertex {}: weight {} is not a finite number", place, vertex, weight);
    weight = std::max(weight, 0.0F);  // The last is often 1 less the others.
    sum += weight;
  }
  if (sum == 0) weights[0] = 1;
  for (size_t slot = 0; slot < slots; ++slot) {
    if (sum != 0) weights[slot] = static_cast<float>(weights[slot] / sum);
    if (weights[slot] == 0) primitive.joints[vertex * slots + slot] = 0;
  }
  return sum;
}

// Nothing is drawn from such a vertex, so a number that could not be bounded is replaced rather than refused.
void clear_unused_vertex(size_t vertex, Primitive& primitive) {
  const auto clear = [](glm::vec3& point) {
    if (first_unusable(glm::value_ptr(point), 3) < 3) point = glm::vec3(0);
  };
  clear(primitive.positions[vertex]);
  for (MorphTarget& target : primitive.morph_targets) clear(target.positions[vertex]);
  for (size_t slot = vertex * primitive.influences; slot < (vertex + 1) * primitive.influences; ++slot) {
    if (!(primitive.weights[slot] >= 0 && std::isfinite(primitive.weights[slot]))) primitive.weights[slot] = 0;
  }
}

std::string primitive_place(const Scene& scene, size_t mesh, size_t primitive) {
  const std::string place = label("mesh", mesh, scene.meshes[mesh].name);
  return scene.meshes[mesh].primitives.size() == 1 ? place : fmt::format("{}, primitive {}", place, primitive);
}

void validate_primitive(Scene& scene, uint32_t mesh, uint32_t index, MeshRepairs& repairs) {
  Primitive& primitive = scene.meshes[mesh].primitives[index];
  const std::string place = primitive_place(scene, mesh, index);
  std::vector<bool> used(primitive.positions.size());
  for (size_t i = 0; i < primitive.indices.size(); ++i) {
    const uint32_t vertex = primitive.indices[i];
    if (vertex >= used.size())
      fail("{}, index {}: vertex {} is out of range ({} vertices)", place, i, vertex, used.size());
    used[vertex] = true;
  }
  for (size_t vertex = 0; vertex < used.size(); ++vertex) {
    if (!used[vertex]) clear_unused_vertex(vertex, primitive);
  }
  check_points(place, "its position", primitive.positions);
  for (size_t k = 0; k < primitive.morph_targets.size(); ++k) {
    check_points(place, fmt::format("its offset in morph target {}", k), primitive.morph_targets[k].positions);
  }
  for (uint32_t vertex = 0; primitive.influences > 0 && vertex < used.size(); ++vertex) {
    const double sum = normalise_weights(place, vertex, primitive);
    if (!used[vertex] || std::abs(sum - 1) <= kWeightRounding) continue;
    if (sum != 0) {
      repairs.sums.push_back({mesh, index, vertex, sum});
    } else if (repairs.unweighted++ == 0) {
      repairs.first_unweighted = fmt::format("{}, vertex {}", place, vertex);
    }
  }
}

MeshRepairs validate_meshes(Scene& scene, Warnings& warnings) {
  std::vector<bool> drawn(scene.meshes.size()), skinned(scene.meshes.size());
  for (const Node& node : scene.nodes) {
    if (node.mesh != kNone) drawn[node.mesh] = true;
    if (node.mesh != kNone && node.skin != kNone) skinned[node.mesh] = true;
  }
  MeshRepairs repairs, without_effect;
  Occurrences left_out;
  for (uint32_t mesh = 0; mesh < scene.meshes.size(); ++mesh) {
    try {
      for (uint32_t p = 0; p < scene.meshes[mesh].primitives.size(); ++p)
        validate_primitive(scene, mesh, p, skinned[mesh] ? repairs : without_effect);
    } catch (const AssetError& error) {
      if (drawn[mesh]) throw;
      left_out.add(error.what());
      scene.meshes[mesh].primitives.clear();
    }
  }
  if (left_out) warnings.push_back(left_out.text() + "; no node draws that mesh, so it was left out; delete it");
  return repairs;
}

void validate_skins(Scene& scene) {
  for (size_t index = 0; index < scene.skins.size(); ++index) {
    Skin& skin = scene.skins[index];
    const std::string place = label("skin", index, skin.name);
    if (skin.joints.empty()) fail("{}: it has no joints", place);
    for (size_t j = 0; j < skin.joints.size(); ++j) {
      make_affine(fmt::format("{}, joint {}", place, j), "its inverse bind matrix", skin.inverse_binds[j]);
    }
  }
  std::set<std::pair<uint32_t, uint32_t>> checked;
  for (const Node& node : scene.nodes) {
    if (node.mesh == kNone || node.skin == kNone || !checked.emplace(node.mesh, node.skin).second) continue;
    const size_t count = scene.skins[node.skin].joints.size();
    for (size_t p = 0; p < scene.meshes[node.mesh].primitives.size(); ++p) {
      const Primitive& primitive = scene.meshes[node.mesh].primitives[p];
      for (size_t slot = 0; slot < primitive.joints.size(); ++slot) {
        if (primitive.joints[slot] < count) continue;
        fail("{}, vertex {}: joint {} is not in the skin ({} joints)", primitive_place(scene, node.mesh, p),
             slot / primitive.influences, primitive.joints[slot], count);
      }
    }
  }
}

// Keys that share a time are a jump. It becomes the shortest interval that floats can hold, which is bounded like any
// other, so the bounds cover both sides.
void separate_times(std::vector<float>& times) {
  for (size_t key = 1; key < times.size(); ++key) {
    if (times[key] <= times[key - 1]) times[key] = std::nextafter(times[key - 1], HUGE_VALF);
  }
}

// `place` is called only for a message: there can be tens of thousands of channels.
void check_keys(const Channel& channel, const auto& place) {
  const std::vector<float>& times = channel.times;
  const std::vector<float>& values = channel.values;
  if (first_unusable(times.data(), times.size()) < times.size())
    check_numbers(place(), "a key's time", times.data(), times.size());
  if (const auto back = std::is_sorted_until(times.begin(), times.end()); back != times.end())
    fail("{}, key {}: time goes backwards, from {} to {}", place(), back - times.begin(), back[-1], *back);
  if (first_unusable(values.data(), values.size()) < values.size())
    check_numbers(place(), "a key's value", values.data(), values.size());
  for (size_t key = 0; channel.property == Property::kRotation && key < times.size(); ++key) {
    const glm::dvec4 rotation(glm::make_vec4(&values[4 * value_index(channel, key)]));
    if (glm::length(rotation) < 1e-6) fail("{}, key {}: the rotation is a zero quaternion", place(), key);
  }
}

void validate_clip(Scene& scene, size_t index) {
  std::set<std::pair<uint32_t, Property>> seen;
  for (Channel& channel : scene.clips[index].channels) {
    const auto place = [&] { return channel_place(scene, index, channel); };
    if (!seen.emplace(channel.node, channel.property).second) fail("{}: two channels animate it", place());
    check_keys(channel, place);
    separate_times(channel.times);
  }
}

}  // namespace

void validate(Scene& scene, const Limits& limits, Warnings& warnings) {
  const std::vector<double> rest_lengths = validate_nodes(scene, limits);
  const MeshRepairs repairs = validate_meshes(scene, warnings);
  validate_skins(scene);
  for (size_t clip = 0; clip < scene.clips.size(); ++clip) validate_clip(scene, clip);
  take_apart_animated_matrices(scene);

  warn_of_weight_sums(scene, repairs.sums, warnings);
  if (repairs.unweighted > 0) {
    warnings.push_back(fmt::format(
        "{} {} no weight ({}); such a vertex follows its first listed joint, but engines differ on where it goes, so "
        "give it weights",
        repairs.unweighted, repairs.unweighted == 1 ? "vertex has" : "vertices have", repairs.first_unweighted));
  }
  warn_of_rotations(scene, rest_lengths, warnings);
}

void take_apart_animated_matrices(Scene& scene) {
  for (const Clip& clip : scene.clips) {
    for (const Channel& channel : clip.channels) {
      Node& node = scene.nodes[channel.node];
      if (!node.matrix || channel.property == Property::kMorphWeights) continue;
      const std::optional<Transform> rest = to_transform(*node.matrix);
      if (!rest) fail("{}: it has a sheared matrix, which cannot be animated", label("node", channel.node, node.name));
      node.rest = *rest;
      node.matrix.reset();
    }
  }
}

}  // namespace cooker
