#include "verify/posed.hpp"

#include <algorithm>
#include <bit>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

// The size of the terms that make up a vertex. Rounding is in proportion to it.
double largest_terms(const Posed& posed) {
  const bs::Box& box = posed.mesh.bind_box;
  const glm::dvec4 corner(glm::max(glm::abs(widen(box.min)), glm::abs(widen(box.max))), 1);
  double largest = 0;
  for (const bs::JointBox& joint : posed.mesh.joint_boxes) {
    double terms = 0;
    for (int k = 0; k < 4; ++k) terms += glm::length(glm::dvec3(posed.palette[joint.joint][k])) * corner[k];
    largest = std::max(largest, terms);
  }
  return largest;
}

// One target at a time, which reads memory in order and passes over the weights that are zero.
std::vector<glm::dvec3> morphed_positions(const Primitive& primitive, std::span<const double> weights) {
  std::vector<glm::dvec3> positions(primitive.positions.begin(), primitive.positions.end());
  for (size_t target = 0; target < weights.size(); ++target) {
    const double weight = weights[target];
    if (weight == 0) continue;
    const std::vector<glm::vec3>& offsets = primitive.morph_targets[target].positions;
    for (size_t v = 0; v < positions.size(); ++v) positions[v] += weight * glm::dvec3(offsets[v]);
  }
  return positions;
}

glm::dvec3 skinned(const Primitive& primitive, uint32_t vertex, const glm::dvec3& position,
                   std::span<const glm::dmat4> palette) {
  const glm::dvec4 point(position, 1);
  if (palette.size() == 1) return palette[0] * point;
  glm::dvec4 sum(0);
  const size_t first = size_t{vertex} * primitive.influences;
  for (size_t slot = first; slot < first + primitive.influences; ++slot) {
    const double weight = primitive.weights[slot];
    if (weight > 0) sum += weight * (palette[primitive.joints[slot]] * point);
  }
  return sum / sum.w;
}

}  // namespace

Subject make_subject(const Scene& scene, const bs::Asset& asset) {
  Subject subject{scene, asset, std::vector<std::vector<uint32_t>>(asset.mesh_count())};
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    const uint32_t index = asset.instance(i).mesh;
    if (!subject.used[index].empty()) continue;
    const bs::Mesh mesh = asset.mesh(index);
    subject.used[index] = used_vertices(scene.meshes[mesh.source_mesh].primitives[mesh.source_primitive]);
  }
  return subject;
}

bool Posed::sphere_holds(uint32_t meshlet, bs::Row row) const {
  const bs::Sphere sphere = bs::meshlet_sphere(mesh, meshlet, row, runtime_palette());
  const glm::dvec3 center = widen(sphere.center);
  double square = 0;
  for (const uint32_t vertex : vertices_of(meshlet)) {
    const glm::dvec3 offset = points[vertex] - center;
    square = std::max(square, glm::dot(offset, offset));
  }
  return !(std::sqrt(square) > sphere.radius + float_noise);  // A NaN means visible.
}

void pose_instance(const Subject& subject, const Pose& pose, uint32_t instance, Precision precision,
                   const std::function<void(const Posed&)>& visit) {
  Posed posed{.instance = subject.asset.instance(instance)};
  posed.mesh = subject.asset.mesh(posed.instance.mesh);
  const uint32_t node_index = posed.instance.source_node;
  const Node& node = subject.scene.nodes[node_index];
  const Primitive& primitive = subject.scene.meshes[node.mesh].primitives[posed.mesh.source_primitive];
  std::vector<double> weights = pose.morph_weights[node_index];
  if (precision == Precision::kFloatsWithWeights) {
    for (double& weight : weights) weight = posed.live_weights.emplace_back(static_cast<float>(weight));
  }
  const std::vector<glm::dvec3> positions = morphed_positions(primitive, weights);
  posed.points.resize(positions.size());
  for (size_t copy = 0; copy < std::max<size_t>(node.copies.size(), 1); ++copy) {
    posed.palette = palette_of(subject.scene, pose, node_index, primitive);
    if (!node.copies.empty()) posed.palette[0] *= node.copies[copy];
    posed.floats.clear();
    for (glm::dmat4& matrix : posed.palette) {
      const glm::mat4 rounded(matrix);
      posed.floats.push_back(std::bit_cast<bs::Mat4>(rounded));
      if (precision != Precision::kExact) matrix = rounded;
    }
    posed.extent = {};
    for (const uint32_t vertex : subject.used[posed.instance.mesh]) {
      const glm::dvec3 point = skinned(primitive, vertex, positions[vertex], posed.palette);
      posed.points[vertex] = point;
      posed.extent.add({point, point});
    }
    const double terms = largest_terms(posed);
    posed.noise = 0x1p-44 * terms;
    posed.float_noise = precision != Precision::kExact ? posed.noise : 0x1p-23 * terms;
    visit(posed);
  }
}

std::string place_of(const Posed& posed) { return label("node", posed.instance.source_node, posed.instance.name); }

}  // namespace cooker
