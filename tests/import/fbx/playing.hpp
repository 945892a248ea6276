// What the FBX tests compare a scene with: the format's formulas, written out plainly on matrices.
#pragma once

#include <algorithm>
#include <string_view>

#include <glm/gtc/matrix_transform.hpp>

#include "builder.hpp"
#include "scene/pose.hpp"
#include "support/expect.hpp"

namespace cooker::fbx_test {

inline glm::dmat4 moved(const glm::dvec3& by) { return glm::translate(glm::dmat4(1), by); }
inline glm::dmat4 scaled(const glm::dvec3& by) { return glm::scale(glm::dmat4(1), by); }

/// Turns about the axes in the order in which they are named.
inline glm::dmat4 turned(const glm::dvec3& degrees, std::string_view order = "XYZ") {
  glm::dmat4 matrix(1);
  for (const char letter : order) {
    const int axis = letter - 'X';
    matrix = glm::rotate(glm::dmat4(1), glm::radians(degrees[axis]), glm::dmat3(1)[axis]) * matrix;
  }
  return matrix;
}

inline double difference(const glm::dmat4& a, const glm::dmat4& b) {
  double largest = 0;
  for (int column = 0; column < 4; ++column) largest = std::max(largest, glm::distance(a[column], b[column]));
  return largest;
}

inline uint32_t node_named(const Scene& scene, std::string_view name) {
  const auto found =
      std::find_if(scene.nodes.begin(), scene.nodes.end(), [&](const Node& n) { return n.name == name; });
  if (found == scene.nodes.end()) fail("there is no node {}", name);
  return static_cast<uint32_t>(found - scene.nodes.begin());
}

/// In the last clip, or at rest if there is none.
inline Pose pose_at(const Scene& scene, double time) {
  return sample_pose(scene, scene.clips.empty() ? Clip() : scene.clips.back(), time);
}

inline glm::dmat4 placed(const Scene& scene, std::string_view name, double time = 0) {
  return pose_at(scene, time).scene_from_node[node_named(scene, name)];
}

inline std::vector<glm::dvec3> vertices_of(const Scene& scene, std::string_view name, double time = 0) {
  const uint32_t node = node_named(scene, name);
  const Primitive& primitive = scene.meshes.at(scene.nodes[node].mesh).primitives[0];
  const Pose pose = pose_at(scene, time);
  return skin_vertices(primitive, palette_of(scene, pose, node, primitive), pose.morph_weights[node]);
}

inline const Channel& channel_of(const Scene& scene, std::string_view name, Property property) {
  for (const Channel& channel : scene.clips.at(0).channels) {
    if (channel.node == node_named(scene, name) && channel.property == property) return channel;
  }
  fail("{} has no channel for its {}", name, property_name(property));
}

inline testing::AssertionResult is_near(const glm::dvec3& a, const glm::dvec3& b, double tolerance = 1e-5) {
  if (glm::distance(a, b) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << fmt::format("({}, {}, {}) is not ({}, {}, {})", a.x, a.y, a.z, b.x, b.y, b.z);
}

}  // namespace cooker::fbx_test
