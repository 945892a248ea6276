#include "support/rig.hpp"

#include "scene/pose.hpp"

namespace cooker {

Rig::Rig() {
  scene.meshes.push_back({"Body", {Primitive{}}});
  scene.nodes.push_back({.name = "Body", .mesh = 0});
}

uint32_t Rig::joint(uint32_t parent_joint, const Transform& rest) {
  if (scene.skins.empty()) {
    scene.skins.push_back({.name = "Skin"});
    scene.nodes[0].skin = 0;
    primitive().influences = kInfluences;
  }
  Skin& skin = scene.skins[0];
  const auto index = static_cast<uint32_t>(skin.joints.size());
  const bool root = parent_joint == kNone;
  scene.nodes.push_back(
      {.name = "joint" + std::to_string(index), .parent = root ? kNone : node_of(parent_joint), .rest = rest});
  skin.joints.push_back(node_of(index));
  const glm::dmat4 parent_from_mesh = root ? glm::dmat4(1) : skin.inverse_binds[parent_joint];
  skin.inverse_binds.push_back(glm::inverse(to_matrix(rest)) * parent_from_mesh);
  return index;
}

uint32_t Rig::vertex(glm::vec3 position, const Weights& weights) {
  Primitive& target = primitive();
  float sum = 0;
  for (const auto& influence : weights) sum += influence.second;
  for (size_t slot = 0; slot < target.influences; ++slot) {
    target.joints.push_back(slot < weights.size() ? weights[slot].first : 0);
    target.weights.push_back(slot < weights.size() ? weights[slot].second / sum : 0);
  }
  target.positions.push_back(position);
  return static_cast<uint32_t>(target.positions.size() - 1);
}

void Rig::triangle(uint32_t a, uint32_t b, uint32_t c) {
  primitive().indices.insert(primitive().indices.end(), {a, b, c});
}

void Rig::morph(std::vector<glm::vec3> offsets, float rest_weight) {
  primitive().morph_targets.push_back({.positions = std::move(offsets)});
  scene.nodes[0].morph_weights.push_back(rest_weight);
}

void Rig::clip(std::string name) { scene.clips.push_back({.name = std::move(name)}); }

void Rig::animate(uint32_t node, Property property, std::vector<float> times, std::vector<float> values,
                  Interpolation interpolation) {
  if (scene.clips.empty()) clip("Clip");
  scene.clips.back().channels.push_back({node, property, interpolation, std::move(times), std::move(values)});
}

void Rig::turn(uint32_t node, glm::dvec3 axis, std::vector<float> times, const std::vector<double>& degrees) {
  std::vector<float> values;
  for (const double angle : degrees) {
    const glm::quat q = glm::angleAxis(glm::radians(angle), glm::normalize(axis));
    values.insert(values.end(), {q.x, q.y, q.z, q.w});
  }
  animate(node, Property::kRotation, std::move(times), std::move(values));
}

}  // namespace cooker
