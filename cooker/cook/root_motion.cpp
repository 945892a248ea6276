#include "cook/root_motion.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "scene/diagnostics.hpp"
#include "scene/pose.hpp"

namespace cooker {
namespace {

// The vertical, in the space of the root's parent.
struct Vertical {
  glm::dvec3 up;      // The translation that raises the root by one scene unit.
  glm::dvec3 height;  // Its product with a translation is how far that raises the root.
};

Vertical vertical_at(const Scene& scene, uint32_t node) {
  const uint32_t parent = scene.nodes[node].parent;
  const glm::dmat3 scene_from_parent(parent == kNone ? glm::dmat4(1)
                                                     : sample_pose(scene, Clip(), 0).scene_from_node[parent]);
  const Vertical vertical = {glm::inverse(scene_from_parent) * scene.up, scene.up * scene_from_parent};
  if (!(glm::length(vertical.up) * glm::length(vertical.height) < 1e6)) {
    fail("{}: its root motion cannot be removed, since a node above it rests with a scale of zero",
         label("node", node, scene.nodes[node].name));
  }
  return vertical;
}

// The times stay, so that the clip keeps its length.
void hold_at_rest(Channel& channel, const Transform& rest) {
  const glm::vec3 vector = channel.property == Property::kTranslation ? rest.translation : rest.scale;
  const glm::quat q = rest.rotation;
  channel = {channel.node, channel.property, Interpolation::kLinear, channel.times};
  for (size_t key = 0; key < channel.times.size(); ++key) {
    if (channel.property == Property::kRotation) {
      channel.values.insert(channel.values.end(), {q.x, q.y, q.z, q.w});
    } else {
      channel.values.insert(channel.values.end(), {vector.x, vector.y, vector.z});
    }
  }
}

// This is linear, so doing it to the keys and the tangents does it to the whole curve.
void keep_only_height(Channel& channel, const glm::dvec3& rest, const Vertical& vertical) {
  for (size_t i = 0; i < channel.values.size() / 3; ++i) {
    float* numbers = &channel.values[3 * i];
    const bool is_tangent = is_spline(channel) && i % 3 != 1;
    const glm::dvec3 origin = is_tangent ? glm::dvec3(0) : rest;
    const double height = glm::dot(vertical.height, glm::dvec3(numbers[0], numbers[1], numbers[2]) - origin);
    for (int axis = 0; axis < 3; ++axis) numbers[axis] = static_cast<float>(origin[axis] + height * vertical.up[axis]);
  }
  channel.error *= glm::length(vertical.up) * glm::length(vertical.height);
}

glm::dquat read_rotation(const float* v) { return {v[3], v[0], v[1], v[2]}; }

void write_rotation(const glm::quat& q, float* v) {
  v[0] = q.x;
  v[1] = q.y;
  v[2] = q.z;
  v[3] = q.w;
}

// A key is turn * tilt * rest, where the turn is about the up axis and the tilt about a level one. The turn is then the
// part of key / rest that lies along 1 and the up axis.
void remove_turn(Channel& channel, const glm::dquat& rest, const glm::dvec3& up) {
  const auto part_about_up = [&](const glm::dquat& q) {
    const glm::dquat from_rest = q * glm::conjugate(rest);
    return glm::dquat(from_rest.w, up * glm::dot(up, glm::dvec3(from_rest.x, from_rest.y, from_rest.z)));
  };
  constexpr double kUpsideDown = 1e-3;  // With a shorter part than this a key has no heading, and keeps the last one.
  glm::dquat turn(1, 0, 0, 0), previous = rest;
  double shortest_part = 1;
  for (size_t key = 0; key < channel.times.size(); ++key) {
    float* value = &channel.values[4 * value_index(channel, key)];
    const glm::dquat q = read_rotation(value);
    const glm::dquat part = part_about_up(q);
    const double length = glm::length(part);
    const bool has_heading = length > kUpsideDown * glm::length(q);
    if (has_heading) turn = part / length;
    shortest_part = std::min(shortest_part, std::max(length / glm::length(q), kUpsideDown));

    // A spline does not choose the shorter arc by itself.
    const double sign = glm::dot(previous, glm::conjugate(turn) * q) < 0 ? -1 : 1;
    previous = glm::conjugate(turn) * q * sign;
    write_rotation(previous, value);
    if (!is_spline(channel)) continue;
    for (float* numbers : {value - 4, value + 4}) {
      // The product rule, with the derivative of part / |part|.
      const glm::dquat tangent = read_rotation(numbers), part_rate = part_about_up(tangent);
      const glm::dquat turn_rate =
          has_heading ? (part_rate - turn * glm::dot(turn, part_rate)) / length : glm::dquat(0, 0, 0, 0);
      write_rotation((glm::conjugate(turn) * tangent + glm::conjugate(turn_rate) * q) * sign, numbers);
    }
  }
  channel.error /= shortest_part;  // The nearer to upside down, the more an error changes the heading.
}

}  // namespace

void remove_root_motion(Scene& scene, const RootMotion& root) {
  if (root.node == kNone) return;
  const Transform& rest = scene.nodes[root.node].rest;
  const Vertical vertical = root.all ? Vertical() : vertical_at(scene, root.node);
  for (Clip& clip : scene.clips) {
    for (Channel& channel : clip.channels) {
      if (channel.node != root.node || channel.property == Property::kMorphWeights) continue;
      if (root.all || (root.height && channel.property == Property::kTranslation)) {
        hold_at_rest(channel, rest);
      } else if (channel.property == Property::kTranslation) {
        keep_only_height(channel, rest.translation, vertical);
      } else if (root.turn && channel.property == Property::kRotation) {
        remove_turn(channel, rest.rotation, glm::normalize(vertical.up));
      }
    }
  }
}

}  // namespace cooker
