// The one builder that tests make their scenes with.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "scene/scene.hpp"

namespace cooker {

/// A scene with one mesh of one primitive, on node 0. It is skinned once it has a joint. Joint j is node j + 1.
struct Rig {
  using Weights = std::vector<std::pair<uint32_t, float>>;
  static constexpr uint32_t kInfluences = 8;

  Rig();

  /// Adds a joint, bound where it rests, and returns its palette index.
  uint32_t joint(uint32_t parent_joint, const Transform& rest = {});
  /// Adds a vertex. Once there are joints it needs weights, by palette index; they are normalised.
  uint32_t vertex(glm::vec3 position, const Weights& weights = {});
  void triangle(uint32_t a, uint32_t b, uint32_t c);
  /// Adds a morph target with an offset for each vertex.
  void morph(std::vector<glm::vec3> offsets, float rest_weight = 0);
  /// Starts a clip.
  void clip(std::string name);
  /// Adds a channel to the newest clip, starting one if there is none.
  void animate(uint32_t node, Property property, std::vector<float> times, std::vector<float> values,
               Interpolation interpolation = Interpolation::kLinear);
  /// Adds a LINEAR rotation about one axis.
  void turn(uint32_t node, glm::dvec3 axis, std::vector<float> times, const std::vector<double>& degrees);

  static constexpr uint32_t node_of(uint32_t joint) { return joint + 1; }
  Primitive& primitive() { return scene.meshes[0].primitives[0]; }

  Scene scene;
};

}  // namespace cooker
