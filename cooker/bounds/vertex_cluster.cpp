#include "bounds/vertex_cluster.hpp"

#include <algorithm>
#include <cassert>

#include "geometry/shapes.hpp"

namespace cooker {
namespace {

// The joint's index in the cluster, to which it is added if it is new.
uint32_t find_or_add_joint(VertexCluster& cluster, uint32_t palette_index) {
  for (uint32_t joint = 0; joint < cluster.joints.size(); ++joint) {
    if (cluster.joints[joint].palette_index == palette_index) return joint;
  }
  cluster.joints.push_back({palette_index, 0});
  return static_cast<uint32_t>(cluster.joints.size() - 1);
}

// Adds to the newest vertex. A file may name one joint in several of a vertex's slots.
void add_weight(VertexCluster& cluster, uint32_t palette_index, double weight) {
  const uint32_t joint = find_or_add_joint(cluster, palette_index);
  auto entry = std::find_if(cluster.weights.begin() + cluster.weight_starts.back(), cluster.weights.end(),
                            [&](const VertexCluster::Weight& w) { return w.joint == joint; });
  if (entry == cluster.weights.end()) entry = cluster.weights.insert(entry, {joint, 0});
  entry->weight += weight;
  cluster.joints[joint].max_weight = std::max(cluster.joints[joint].max_weight, entry->weight);
}

// The proofs need weights that sum to 1 more exactly than floats do, so they are normalised again.
void add_skin_weights(VertexCluster& cluster, const Primitive& primitive, uint32_t vertex) {
  const size_t first = size_t{vertex} * primitive.influences;
  const size_t end = first + primitive.influences;
  double sum = 0;
  for (size_t slot = first; slot < end; ++slot) sum += primitive.weights[slot];
  for (size_t slot = first; slot < end; ++slot) {
    if (primitive.weights[slot] > 0) add_weight(cluster, primitive.joints[slot], primitive.weights[slot] / sum);
  }
}

}  // namespace

VertexCluster make_cluster(const Primitive& primitive, bool skinned, std::span<const uint32_t> vertices) {
  VertexCluster cluster{.weight_starts = {0}};
  std::vector<WideBox> points;
  points.reserve(vertices.size());
  cluster.positions.reserve(vertices.size());
  for (const uint32_t vertex : vertices) {
    const glm::vec3& position = primitive.positions[vertex];
    cluster.positions.push_back(position);
    points.push_back({position, position});
    if (skinned) {
      add_skin_weights(cluster, primitive, vertex);
    } else {
      add_weight(cluster, 0, 1);
    }
    cluster.weight_starts.push_back(static_cast<uint32_t>(cluster.weights.size()));
  }
  for (uint32_t target = 0; target < primitive.morph_targets.size(); ++target) {
    VertexCluster::Morph morph{target, {}, 0};
    for (const uint32_t vertex : vertices) {
      morph.offsets.push_back(primitive.morph_targets[target].positions[vertex]);
      morph.longest = std::max(morph.longest, glm::length(glm::dvec3(morph.offsets.back())));
    }
    if (morph.longest > 0) cluster.morphs.push_back(std::move(morph));
  }
  cluster.sphere = enclosing_sphere(points);
  return cluster;
}

bool are_twins(const VertexCluster& cluster, uint32_t a, uint32_t b) {
  const auto is_same = [](const VertexCluster::Weight& x, const VertexCluster::Weight& y) {
    return x.joint == y.joint && x.weight == y.weight;
  };
  const auto moves_both = [&](const VertexCluster::Morph& morph) { return morph.offsets[a] == morph.offsets[b]; };
  const std::span<const VertexCluster::Weight> of_a = cluster.weights_of(a);
  const std::span<const VertexCluster::Weight> of_b = cluster.weights_of(b);
  return cluster.positions[a] == cluster.positions[b] &&
         std::is_permutation(of_a.begin(), of_a.end(), of_b.begin(), of_b.end(), is_same) &&
         std::all_of(cluster.morphs.begin(), cluster.morphs.end(), moves_both);
}

std::vector<uint32_t> slots_in(std::span<const uint32_t> palette_indices, const VertexCluster& cluster) {
  std::vector<uint32_t> slots;
  slots.reserve(cluster.joints.size());
  for (const VertexCluster::Joint& joint : cluster.joints) {
    const auto found = std::lower_bound(palette_indices.begin(), palette_indices.end(), joint.palette_index);
    assert(found != palette_indices.end() && *found == joint.palette_index);
    slots.push_back(static_cast<uint32_t>(found - palette_indices.begin()));
  }
  return slots;
}

}  // namespace cooker
