#include "scene/validate.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include <glm/gtc/type_ptr.hpp>

#include "scene/decompose.hpp"

namespace cooker {
namespace {

// Beyond these it is warned that an engine must normalise as the cooker does. Float and 16-bit data stay within them.
constexpr double kWeightSumTolerance = 1e-5;
constexpr double kQuaternionTolerance = 1e-4;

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

void validate_nodes(Scene& scene, const Limits& limits, Warnings& warnings) {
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
    if (std::abs(glm::length(node.rest.rotation) - 1) > kQuaternionTolerance)
      warnings.push_back(place + ": its rotation was normalised; the engine must normalise it too");
    node.rest.rotation = glm::normalize(node.rest.rotation);
    if (node.matrix) make_affine(place, "its matrix", *node.matrix);
    for (glm::dmat4& copy : node.copies) make_affine(place, "an instance's transform", copy);
    if (node.skin != kNone && !node.copies.empty())
      fail("{}: GPU instancing of a skinned mesh has no defined result", place);
  }
}

struct WeightRepairs {
  size_t unnormalised = 0, unweighted = 0;
};

void normalise_weights(std::string_view place, Primitive& primitive, WeightRepairs& repairs) {
  const size_t slots = primitive.influences;
  for (size_t vertex = 0; slots > 0 && vertex < primitive.positions.size(); ++vertex) {
    const std::span<float> weights(&primitive.weights[vertex * slots], slots);
    double sum = 0;
    for (const float weight : weights) {
      if (weight < 0) fail("{}, vertex {}: weight {} is negative", place, vertex, weight);
      if (!std::isfinite(weight)) fail("{}, vertex {}: weight {} is not a finite number", place, vertex, weight);
      sum += weight;
    }
    if (sum == 0) {
      ++repairs.unweighted;
      sum = weights[0] = 1;
    }
    if (std::abs(sum - 1) > kWeightSumTolerance) ++repairs.unnormalised;
    for (size_t slot = 0; slot < slots; ++slot) {
      weights[slot] = static_cast<float>(weights[slot] / sum);
      if (weights[slot] == 0) primitive.joints[vertex * slots + slot] = 0;
    }
  }
}

std::string primitive_place(const Scene& scene, size_t mesh, size_t primitive) {
  const std::string place = label("mesh", mesh, scene.meshes[mesh].name);
  return scene.meshes[mesh].primitives.size() == 1 ? place : fmt::format("{}, primitive {}", place, primitive);
}

void validate_mesh(Scene& scene, size_t index, Warnings& warnings) {
  Mesh& mesh = scene.meshes[index];
  WeightRepairs repairs;
  for (size_t p = 0; p < mesh.primitives.size(); ++p) {
    Primitive& primitive = mesh.primitives[p];
    const std::string place = primitive_place(scene, index, p);
    const auto stray = std::find_if(primitive.indices.begin(), primitive.indices.end(),
                                    [&](uint32_t vertex) { return vertex >= primitive.positions.size(); });
    if (stray != primitive.indices.end()) {
      fail("{}, index {}: vertex {} is out of range ({} vertices)", place, stray - primitive.indices.begin(), *stray,
           primitive.positions.size());
    }
    check_points(place, "its position", primitive.positions);
    for (size_t k = 0; k < primitive.morph_targets.size(); ++k) {
      check_points(place, fmt::format("its offset in morph target {}", k), primitive.morph_targets[k].positions);
    }
    normalise_weights(place, primitive, repairs);
  }
  const std::string place = label("mesh", index, mesh.name);
  if (repairs.unnormalised > 0) {
    warnings.push_back(fmt::format(
        "{}: the weights of {} vertices do not sum to 1 and were normalised; the engine must normalise them too", place,
        repairs.unnormalised));
  }
  if (repairs.unweighted > 0) {
    warnings.push_back(
        fmt::format("{}: {} vertices have no weight, and follow their first listed joint", place, repairs.unweighted));
  }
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

// Returns whether two keys shared a time. That is a jump, which becomes the shortest interval that floats can hold.
bool separate_times(std::string_view place, std::vector<float>& times) {
  check_numbers(place, "a key's time", times.data(), times.size());
  const auto backwards = std::is_sorted_until(times.begin(), times.end());
  if (backwards != times.end()) {
    fail("{}, key {}: time goes backwards, from {} to {}", place, backwards - times.begin(), backwards[-1], *backwards);
  }
  bool shared = false;
  for (size_t key = 1; key < times.size(); ++key) {
    if (times[key] > times[key - 1]) continue;
    times[key] = std::nextafter(times[key - 1], HUGE_VALF);
    shared = true;
  }
  return shared;
}

struct RotationDoubts {
  bool unnormalised = false;
  bool half_turn = false;  // Rounding picks the direction of such a step.
  bool through_zero = false;
};

RotationDoubts check_rotations(std::string_view place, const Channel& channel) {
  const bool cubic = channel.interpolation == Interpolation::kCubicSpline;
  RotationDoubts doubts;
  glm::dvec4 previous(0);
  for (size_t key = 0; key < channel.times.size(); ++key) {
    const glm::dvec4 q(glm::make_vec4(&channel.values[4 * (cubic ? 3 * key + 1 : key)]));
    if (glm::length(q) < 1e-6) fail("{}, key {}: the rotation is a zero quaternion", place, key);
    const glm::dvec4 products = q * previous;
    doubts.unnormalised |= !cubic && std::abs(glm::length(q) - 1) > kQuaternionTolerance;  // glTF normalises splines.
    doubts.half_turn |=
        channel.interpolation == Interpolation::kLinear &&
        std::abs(glm::dot(products, glm::dvec4(1))) < 1e-6 * glm::dot(glm::abs(products), glm::dvec4(1));
    doubts.through_zero |= cubic && q == -previous;
    previous = q;
  }
  return doubts;
}

void validate_clip(Scene& scene, size_t index, Warnings& warnings) {
  const std::string clip = label("clip", index, scene.clips[index].name);
  std::set<std::pair<uint32_t, Property>> seen;
  bool shared_times = false, unnormalised = false;
  for (Channel& channel : scene.clips[index].channels) {
    const Node& node = scene.nodes[channel.node];
    const std::string place =
        fmt::format("{}, {} of {}", clip, property_name(channel.property), label("node", channel.node, node.name));
    if (!seen.emplace(channel.node, channel.property).second) fail("{}: two channels animate it", place);
    shared_times |= separate_times(place, channel.times);
    check_numbers(place, "a key's value", channel.values.data(), channel.values.size());
    if (channel.property != Property::kRotation) continue;
    const RotationDoubts doubts = check_rotations(place, channel);
    unnormalised |= doubts.unnormalised;
    if (doubts.half_turn)
      warnings.push_back(
          place +
          ": two keys are half a turn apart, so an engine's rounding may turn the other way; add a key between them");
    if (doubts.through_zero)
      warnings.push_back(place +
                         ": a spline between opposite quaternions can pass through zero, where no rotation is defined; "
                         "negate one key");
  }
  if (unnormalised)
    warnings.push_back(
        clip + ": some rotation keys were normalised; the engine must normalise them too, before it interpolates");
  if (shared_times) warnings.push_back(clip + ": some keys share a time, and were read as a jump");
}

}  // namespace

void validate(Scene& scene, const Limits& limits, Warnings& warnings) {
  validate_nodes(scene, limits, warnings);
  for (size_t mesh = 0; mesh < scene.meshes.size(); ++mesh) validate_mesh(scene, mesh, warnings);
  validate_skins(scene);
  for (size_t clip = 0; clip < scene.clips.size(); ++clip) validate_clip(scene, clip, warnings);
  take_apart_animated_matrices(scene);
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
