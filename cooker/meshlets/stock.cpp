#include "meshlets/stock.hpp"

#include <cmath>
#include <memory>

#include <meshoptimizer.h>

namespace cooker {

std::vector<Meshlet> stock_meshlets(std::span<const glm::vec3> positions, std::span<const uint32_t> indices,
                                    const MeshletOptions& options) {
  if (indices.empty()) return {};
  constexpr float kConeWeight = 0.25F;  // What meshoptimizer suggests for cone culling.
  const size_t max_vertices = options.max_vertices, max_triangles = options.max_triangles / 4 * 4;
  const size_t most = meshopt_buildMeshletsBound(indices.size(), max_vertices, max_triangles);
  // Sized for the worst case, and left uninitialised so that the unused part takes no memory.
  const auto found = std::make_unique_for_overwrite<meshopt_Meshlet[]>(most);
  const auto vertices = std::make_unique_for_overwrite<uint32_t[]>(most * max_vertices);
  const auto triangles = std::make_unique_for_overwrite<uint8_t[]>(most * max_triangles * 3);
  std::vector<Meshlet> meshlets(meshopt_buildMeshlets(found.get(), vertices.get(), triangles.get(), indices.data(),
                                                      indices.size(), &positions[0].x, positions.size(),
                                                      sizeof(glm::vec3), max_vertices, max_triangles, kConeWeight));
  for (size_t m = 0; m < meshlets.size(); ++m) {
    meshlets[m].vertices.assign(&vertices[found[m].vertex_offset],
                                &vertices[found[m].vertex_offset] + found[m].vertex_count);
    meshlets[m].triangles.assign(&triangles[found[m].triangle_offset],
                                 &triangles[found[m].triangle_offset] + 3 * found[m].triangle_count);
  }
  return meshlets;
}

}  // namespace cooker
