// Some of a primitive's vertices, gathered with their weights and morphs: what every method bounds.
#pragma once

#include <span>
#include <vector>

#include "geometry/shapes.hpp"
#include "scene/scene.hpp"

namespace cooker {

struct VertexCluster {
  struct Weight {
    uint32_t joint;  ///< An index into `joints`.
    double weight;   ///< Above zero. The weights of a vertex sum to 1 in double precision.
  };
  struct Joint {
    uint32_t palette_index;
    double max_weight;  ///< The largest that any of the vertices gives it.
  };
  struct Morph {
    uint32_t target;
    std::vector<glm::vec3> offsets;  ///< Per vertex.
    double longest;                  ///< The largest length of an offset.
  };

  std::vector<glm::vec3> positions;     ///< In mesh space.
  std::vector<uint32_t> weight_starts;  ///< Per vertex, and one more.
  std::vector<Weight> weights;          ///< A vertex names each joint at most once.
  std::vector<Joint> joints;
  std::vector<Morph> morphs;  ///< Only the targets that move some of the vertices.
  CookedSphere sphere;        ///< Around `positions`.

  std::span<const Weight> weights_of(size_t vertex) const {
    return std::span(weights).subspan(weight_starts[vertex], weight_starts[vertex + 1] - weight_starts[vertex]);
  }

  /// Whether it keeps its shape: it has one joint, and no morphs.
  bool is_rigid() const { return joints.size() == 1 && morphs.empty(); }

  /// Whether this joint alone moves every vertex, morphs apart.
  bool follows_only(uint32_t palette_index) const {
    return joints.size() == 1 && joints[0].palette_index == palette_index;
  }
};

/// Without `skinned`, every vertex follows joint 0.
VertexCluster make_cluster(const Primitive& primitive, bool skinned, std::span<const uint32_t> vertices);

/// Whether two vertices have the same position, weights and morphs, so that they coincide in every pose.
bool are_twins(const VertexCluster& cluster, uint32_t a, uint32_t b);

/// Where each of the cluster's joints is in a sorted list of palette indices.
std::vector<uint32_t> slots_in(std::span<const uint32_t> palette_indices, const VertexCluster& cluster);

}  // namespace cooker
