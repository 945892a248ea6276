#include "verify/pairing.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;
using Triangles = std::vector<std::array<uint32_t, 3>>;

Triangles sorted(Triangles triangles) {
  for (auto& corners : triangles)
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
  std::sort(triangles.begin(), triangles.end());
  return triangles;
}

void check_mesh(const Primitive& primitive, const bs::Mesh& mesh, bool with_meshlets) {
  const std::string place = label("mesh", mesh.source_mesh, mesh.name);
  const std::span positions(reinterpret_cast<const bs::Vec3*>(primitive.positions.data()), primitive.positions.size());
  if (mesh.vertex_count != positions.size() || mesh.fingerprint != bs::fingerprint(positions, primitive.indices)) {
    fail("{}: its geometry has changed since it was cooked", place);
  }
  Triangles source, cooked;
  const bool has_meshlets = with_meshlets && primitive.topology == Topology::kTriangles;
  for (size_t i = 0; has_meshlets && i < primitive.indices.size(); i += 3) {
    source.push_back({primitive.indices[i], primitive.indices[i + 1], primitive.indices[i + 2]});
  }
  for (const bs::MeshletRange& range : mesh.meshlet_ranges) {
    const std::span<const uint32_t> vertices = mesh.meshlet_vertices.subspan(range.first_vertex);
    for (const uint32_t corners : mesh.meshlet_triangles.subspan(range.first_triangle, range.triangle_count)) {
      cooked.push_back({vertices[corners & 0xFF], vertices[corners >> 8 & 0xFF], vertices[corners >> 16]});
    }
  }
  if (sorted(std::move(source)) != sorted(std::move(cooked))) fail("{}: its meshlets do not hold its triangles", place);
}

}  // namespace

void check_pairing(const Scene& scene, const bs::Asset& asset, bool with_meshlets) {
  if (scene.clips.size() != asset.clip_count())
    fail("it has {} clips, and the model has {}", asset.clip_count(), scene.clips.size());
  std::set<std::array<uint32_t, 4>> drawn;
  for (uint32_t index = 0; index < scene.nodes.size(); ++index) {
    const Node& node = scene.nodes[index];
    for (uint32_t p = 0; node.mesh != kNone && p < scene.meshes[node.mesh].primitives.size(); ++p) {
      const Primitive& primitive = scene.meshes[node.mesh].primitives[p];
      if (!primitive.indices.empty()) drawn.insert({index, node.mesh, p, skin_of(node, primitive)});
    }
  }
  std::set<uint32_t> checked;
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    const bs::Instance instance = asset.instance(i);
    const bs::Mesh mesh = asset.mesh(instance.mesh);
    if (drawn.erase({instance.source_node, mesh.source_mesh, mesh.source_primitive, mesh.skin}) == 0 ||
        (mesh.skin != kNone && asset.skin(mesh.skin).inverse_binds.size() != scene.skins[mesh.skin].joints.size())) {
      fail("{}: the model does not draw that mesh there", label("node", instance.source_node, instance.name));
    }
    if (checked.insert(instance.mesh).second)
      check_mesh(scene.meshes[mesh.source_mesh].primitives[mesh.source_primitive], mesh, with_meshlets);
  }
  if (drawn.empty()) return;
  const uint32_t node = (*drawn.begin())[0];
  fail("{}: the model draws a mesh there that has no bounds", label("node", node, scene.nodes[node].name));
}

}  // namespace cooker
