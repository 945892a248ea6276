#include "scene/assumptions.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include <glm/gtc/type_ptr.hpp>

#include "scene/pose.hpp"

namespace cooker {
namespace {

// The radius of a disc with the area of one full meshlet, or of the whole primitive if that is less.
double meshlet_radius(const Primitive& primitive, const std::vector<glm::dvec3>& points) {
  constexpr double kTrianglesPerMeshlet = 124;
  if (primitive.topology != Topology::kTriangles) return 0;
  double area = 0;
  for (size_t i = 0; i < primitive.indices.size(); i += 3) {
    const glm::dvec3& corner = points[primitive.indices[i]];
    const glm::dvec3 first_edge = points[primitive.indices[i + 1]] - corner;
    const glm::dvec3 second_edge = points[primitive.indices[i + 2]] - corner;
    area += glm::length(glm::cross(first_edge, second_edge)) / 2;
  }
  const double meshlets = std::max(1.0, static_cast<double>(primitive.indices.size()) / 3 / kTrianglesPerMeshlet);
  return std::sqrt(area / meshlets / std::numbers::pi);
}

// The farthest that any one translation key takes its node from where it rests, in scene units.
double longest_travel(const Scene& scene, const Pose& rest) {
  double longest = 0;
  for (const Clip& clip : scene.clips) {
    for (const Channel& channel : clip.channels) {
      if (channel.property != Property::kTranslation) continue;
      const Node& node = scene.nodes[channel.node];
      const glm::dmat3 scene_from_parent(node.parent == kNone ? glm::dmat4(1) : rest.scene_from_node[node.parent]);
      for (size_t key = 0; key < channel.times.size(); ++key) {
        const glm::dvec3 value(glm::make_vec3(&channel.values[3 * value_index(channel, key)]));
        longest = std::max(longest, glm::length(scene_from_parent * (value - node.rest.translation)));
      }
    }
  }
  return longest;
}

struct SkinnedPrimitive {
  std::vector<glm::dvec3> points;  // At rest, in the scene.
  double meshlet_radius = 0;
};

struct RotationDoubts {
  double length = 1;          // Of the key that is farthest from unit length.
  bool half_turn = false;     // Rounding picks the direction of such a step.
  bool through_zero = false;  // A spline runs between opposite quaternions.
};

RotationDoubts doubts_about(const Channel& channel) {
  const bool cubic = is_spline(channel);
  RotationDoubts doubts;
  glm::dvec4 previous(0);
  for (size_t key = 0; key < channel.times.size(); ++key) {
    const glm::dvec4 q(glm::make_vec4(&channel.values[4 * value_index(channel, key)]));
    const double length = glm::length(q);
    // glTF has engines normalise what a spline gives.
    if (!cubic && std::abs(length - 1) > std::abs(doubts.length - 1)) doubts.length = length;
    const glm::dvec4 products = q * previous;
    const bool perpendicular =
        std::abs(glm::dot(products, glm::dvec4(1))) < 1e-6 * glm::dot(glm::abs(products), glm::dvec4(1));
    const bool opposite = q == -previous;
    // Keys at neighbouring floats are a jump: no engine's clock falls between them.
    if ((perpendicular || opposite) && std::nextafter(channel.times[key - 1], HUGE_VALF) < channel.times[key]) {
      doubts.half_turn |= perpendicular && channel.interpolation == Interpolation::kLinear;
      doubts.through_zero |= opposite && cubic;
    }
    previous = q;
  }
  return doubts;
}

// The matrix of a quaternion of length l is I + l^2 (R - I), or l^2 R. Either is within 2 |l^2 - 1| of R.
double matrix_error(double length) { return 2 * std::abs(length * length - 1); }

}  // namespace

std::string channel_place(const Scene& scene, size_t clip, const Channel& channel) {
  return fmt::format("{}, {} of {}", label("clip", clip, scene.clips[clip].name), property_name(channel.property),
                     label("node", channel.node, scene.nodes[channel.node].name));
}

std::vector<bool> nodes_that_move_geometry(const Scene& scene) {
  std::vector<bool> moves(scene.nodes.size(), !has_geometry(scene));
  const auto mark_with_ancestors = [&](uint32_t node) {
    for (; node != kNone && !moves[node]; node = scene.nodes[node].parent) moves[node] = true;
  };
  for (uint32_t index = 0; index < scene.nodes.size(); ++index) {
    const Node& node = scene.nodes[index];
    if (node.mesh == kNone) continue;
    for (const Primitive& primitive : scene.meshes[node.mesh].primitives) {
      if (skin_of(node, primitive) == kNone) {
        mark_with_ancestors(index);
        continue;
      }
      for (size_t slot = 0; slot < primitive.joints.size(); ++slot) {
        if (primitive.weights[slot] > 0) mark_with_ancestors(scene.skins[node.skin].joints[primitive.joints[slot]]);
      }
    }
  }
  return moves;
}

// An engine that does not normalise puts a vertex at sum * x, which is |sum - 1| |x| from where it is bounded.
void warn_of_weight_sums(const Scene& scene, const std::vector<WeightSum>& sums, Warnings& warnings) {
  if (sums.empty()) return;
  const Pose rest = sample_pose(scene, {}, 0);
  std::map<std::pair<uint32_t, uint32_t>, SkinnedPrimitive> skinned;  // By mesh and primitive.
  glm::dvec3 low(HUGE_VAL), high(-HUGE_VAL);
  for (uint32_t index = 0; index < scene.nodes.size(); ++index) {
    const Node& node = scene.nodes[index];
    for (uint32_t p = 0; node.mesh != kNone && p < scene.meshes[node.mesh].primitives.size(); ++p) {
      const Primitive& primitive = scene.meshes[node.mesh].primitives[p];
      if (skin_of(node, primitive) == kNone || skinned.contains({node.mesh, p})) continue;
      SkinnedPrimitive& entry = skinned[{node.mesh, p}];
      entry.points = skin_vertices(primitive, palette_of(scene, rest, index, primitive), rest.morph_weights[index]);
      entry.meshlet_radius = meshlet_radius(primitive, entry.points);
      for (const glm::dvec3& point : entry.points) {
        low = glm::min(low, point);
        high = glm::max(high, point);
      }
    }
  }
  const double travel = longest_travel(scene, rest);
  // What rounding weights to four decimals does is passed over, however fine the mesh is.
  const double rounding = 2e-4 * (glm::distance(low, high) + travel);
  size_t count = 0;
  double farthest = 0;
  const WeightSum* worst = nullptr;
  for (const WeightSum& vertex : sums) {
    const auto found = skinned.find({vertex.mesh, vertex.primitive});
    if (found == skinned.end()) continue;
    const double shift = std::abs(vertex.sum - 1) * (glm::length(found->second.points[vertex.vertex]) + travel);
    if (shift <= std::max(rounding, kNoticeable * found->second.meshlet_radius)) continue;
    ++count;
    if (shift > farthest) worst = &vertex;
    farthest = std::max(farthest, shift);
  }
  if (worst == nullptr) return;
  warnings.push_back(fmt::format(
      "the weights of {} {} do not sum to 1, and were normalised; the engine must normalise them too, or it "
      "draws them about {:.2g} units from where they are bounded ({}, vertex {}: the sum is {:.5g})",
      count, count == 1 ? "vertex" : "vertices", farthest, label("mesh", worst->mesh, scene.meshes[worst->mesh].name),
      worst->vertex, worst->sum));
}

void warn_of_rotations(const Scene& scene, const std::vector<double>& rest_lengths, Warnings& warnings) {
  const std::vector<bool> matters = nodes_that_move_geometry(scene);
  std::vector<double> errors(scene.nodes.size());  // Per node, the largest `matrix_error`.
  Occurrences lengths, half_turns, through_zero;
  const auto note_length = [&](uint32_t node, double length, const auto& place) {
    const double error = matrix_error(length);
    errors[node] = std::max(errors[node], error);
    constexpr double kFloatRounding = 1e-5;
    if (error > kFloatRounding) lengths.add(fmt::format("{}: a quaternion has length {:.6g}", place(), length), error);
  };
  for (uint32_t node = 0; node < scene.nodes.size(); ++node) {
    if (matters[node])
      note_length(node, rest_lengths[node], [&] { return label("node", node, scene.nodes[node].name); });
  }
  for (size_t clip = 0; clip < scene.clips.size(); ++clip) {
    for (const Channel& channel : scene.clips[clip].channels) {
      if (channel.property != Property::kRotation || !matters[channel.node]) continue;
      const RotationDoubts doubts = doubts_about(channel);
      const auto place = [&] { return channel_place(scene, clip, channel); };
      note_length(channel.node, doubts.length, place);
      if (doubts.half_turn) half_turns.add(place());
      if (doubts.through_zero) through_zero.add(place());
    }
  }
  // Errors add up along a limb, and a meshlet feels its own joint's at some ten times its radius from the pivot.
  double along_limb = 0;
  for (const uint32_t node : parents_first(scene)) {
    if (scene.nodes[node].parent != kNone) errors[node] += errors[scene.nodes[node].parent];
    along_limb = std::max(along_limb, errors[node]);
  }
  if (lengths && std::max(along_limb, 10 * lengths.largest()) > kNoticeable) {
    warnings.push_back(fmt::format(
        "{}; rotations were normalised, and the engine must normalise them too before it interpolates, or it distorts "
        "a limb by up to {:.3g}%",
        lengths.text(), 100 * along_limb));
  }
  if (half_turns) {
    warnings.push_back(half_turns.text() +
                       ": two keys are half a turn apart, so an engine's rounding may turn the other way; add a key "
                       "between them");
  }
  if (through_zero) {
    warnings.push_back(through_zero.text() +
                       ": a spline between opposite quaternions can pass through zero, where no rotation is defined; "
                       "negate one key");
  }
}

}  // namespace cooker
