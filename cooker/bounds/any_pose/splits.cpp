#include "bounds/any_pose/splits.hpp"

#include <cassert>

namespace cooker {

void Splits::subtract_frame(std::span<const float> weights) {
  assert(weights.size() + 1 == width_);
  for (size_t i = 0; i < size(); ++i) {
    for (size_t e = 0; e < weights.size(); ++e) all(i)[1 + e] -= double{weights[e]} * typical(i);
  }
}

Splits split_vertices(const TypicalSpace& space, const VertexCluster& cluster, const LinkTree& tree,
                      std::span<const glm::vec3> vectors, double w) {
  Splits splits(vectors.size(), tree.links.size());
  for (size_t v = 0; v < vectors.size(); ++v) {
    const std::span<glm::dvec4> split = splits.all(v);
    const glm::dvec4 vector(vectors[v], w);
    if (vector == glm::dvec4(0)) continue;
    for (const auto& [joint, weight] : cluster.weights_of(v)) {
      const glm::dvec4 part = weight * (space.typical_from_mesh[cluster.joints[joint].palette_index] * vector);
      split[0] += part;
      for (uint32_t e = tree.link_to[joint]; e != kNone; e = tree.link_to[tree.links[e].from]) split[1 + e] += part;
    }
    split[0].w = w;  // The weights sum to 1, but for rounding.
  }
  return splits;
}

Splits split_tangents(const Splits& vertices, std::span<const TypicalFace> faces) {
  const size_t width = vertices.all(0).size();
  Splits tangents(2 * faces.size(), width - 1);
  for (size_t f = 0; f < faces.size(); ++f) {
    const TypicalFace& face = faces[f];
    const double per_base = 1 / face.base, per_height = 1 / face.height;
    for (size_t k = 0; k < width; ++k) {
      const glm::dvec4& a = vertices.all(face.a)[k];
      const glm::dvec4 first = (vertices.all(face.b)[k] - a) * per_base;
      tangents.all(2 * f)[k] = first;
      tangents.all(2 * f + 1)[k] = (vertices.all(face.c)[k] - a - face.foot * first) * per_height;
    }
  }
  return tangents;
}

}  // namespace cooker
