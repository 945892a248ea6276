#include "bounds/clip/box_layout.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "bounds/clip/faces.hpp"

namespace cooker {
namespace {

constexpr size_t kMostClustersToCut = 256;
// Testing a patch costs about as much as placing two of its vertices, or eight rigid ones.
constexpr size_t kPatchSize = 8;
constexpr size_t kRigidPatchSize = 32;

VertexPatch make_patch(const VertexCluster& cluster, std::span<const uint32_t> slots,
                       std::span<const uint32_t> vertices) {
  VertexPatch patch{.vertices = {vertices.begin(), vertices.end()}};
  std::vector<WideBox> points;
  points.reserve(vertices.size());
  for (const uint32_t vertex : vertices) {
    points.push_back({cluster.positions[vertex], cluster.positions[vertex]});
    for (const VertexCluster::Weight& weight : cluster.weights_of(vertex)) {
      const uint32_t slot = slots[weight.joint];
      if (std::find(patch.slots.begin(), patch.slots.end(), slot) == patch.slots.end()) patch.slots.push_back(slot);
    }
  }
  patch.sphere = enclosing_sphere(points);
  return patch;
}

// Halves the vertices across the longest side of their box, until they are few enough.
void add_patches(const VertexCluster& cluster, std::span<const uint32_t> slots, std::span<uint32_t> vertices,
                 std::vector<VertexPatch>& patches) {
  if (vertices.size() <= (cluster.is_rigid() ? kRigidPatchSize : kPatchSize)) {
    patches.push_back(make_patch(cluster, slots, vertices));
    return;
  }
  WideBox box;
  for (const uint32_t vertex : vertices) box = merge(box, {cluster.positions[vertex], cluster.positions[vertex]});
  const glm::dvec3 sides = box.max - box.min;
  int axis = sides.y > sides.x ? 1 : 0;
  if (sides.z > sides[axis]) axis = 2;
  std::sort(vertices.begin(), vertices.end(), [&](uint32_t a, uint32_t b) {
    return std::pair(cluster.positions[a][axis], a) < std::pair(cluster.positions[b][axis], b);
  });
  add_patches(cluster, slots, vertices.first(vertices.size() / 2), patches);
  add_patches(cluster, slots, vertices.subspan(vertices.size() / 2), patches);
}

}  // namespace

BoxLayout make_box_layout(const MeshJob& job) {
  BoxLayout layout{.outlines = std::vector<VertexCluster>(job.joints.size())};
  std::vector<std::vector<WideBox>> boxes(job.joints.size());
  std::vector<std::map<uint32_t, double>> longest(job.joints.size());  // Per joint and morph target.
  for (const VertexCluster& cluster : job.clusters) {
    layout.slots.push_back(slots_in(job.joints, cluster));
    for (const uint32_t slot : layout.slots.back()) {
      boxes[slot].push_back(grow({cluster.sphere.center, cluster.sphere.center}, cluster.sphere.radius));
      for (const VertexCluster::Morph& morph : cluster.morphs)
        longest[slot][morph.target] = std::max(longest[slot][morph.target], morph.longest);
    }
  }
  for (size_t slot = 0; slot < boxes.size(); ++slot) {
    layout.outlines[slot] = {.joints = {{job.joints[slot], 1}}, .sphere = enclosing_sphere(boxes[slot])};
    for (const auto& [target, length] : longest[slot]) layout.outlines[slot].morphs.push_back({target, {}, length});
  }
  layout.patches.resize(job.clusters.size());
  if (job.clusters.size() > kMostClustersToCut) return layout;
  for (size_t index = 0; index < job.clusters.size(); ++index) {
    std::vector<uint32_t> vertices = distinct_vertices(first_twins(job.clusters[index]));
    add_patches(job.clusters[index], layout.slots[index], vertices, layout.patches[index]);
  }
  return layout;
}

}  // namespace cooker
