#include "bounds/clip/faces.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace cooker {
namespace {

// A row per vertex and a column per joint: the weight over that joint's largest, or zero for the principal joint.
std::vector<double> weight_shares(const VertexCluster& cluster, uint32_t principal) {
  const size_t width = cluster.joints.size();
  std::vector<double> shares(cluster.positions.size() * width);
  for (size_t vertex = 0; vertex < cluster.positions.size(); ++vertex) {
    for (const auto& [joint, weight] : cluster.weights_of(vertex)) {
      if (cluster.joints[joint].palette_index != principal)
        shares[vertex * width + joint] = weight / cluster.joints[joint].max_weight;
    }
  }
  return shares;
}

double squared_distance(const VertexCluster& cluster, uint32_t a, uint32_t b) {
  const glm::dvec3 side = glm::dvec3(cluster.positions[a]) - glm::dvec3(cluster.positions[b]);
  return glm::dot(side, side);
}

Edge make_edge(const VertexCluster& cluster, std::span<const double> shares, uint32_t a, uint32_t b) {
  const size_t width = cluster.joints.size();
  Edge edge = {.length = std::sqrt(squared_distance(cluster, a, b)), .weight_change = 0, .morph_change = 0};
  for (size_t j = 0; j < width; ++j) edge.weight_change += std::abs(shares[a * width + j] - shares[b * width + j]);
  for (const VertexCluster::Morph& morph : cluster.morphs) {
    const double change = glm::distance(glm::dvec3(morph.offsets[a]), glm::dvec3(morph.offsets[b]));
    edge.morph_change = std::max(edge.morph_change, change);
  }
  return edge;
}

}  // namespace

std::vector<Face> make_faces(const VertexCluster& cluster, std::span<const uint8_t> triangles, uint32_t principal) {
  assert(triangles.size() % 3 == 0);
  const std::vector<double> shares = weight_shares(cluster, principal);
  std::vector<Face> faces;
  faces.reserve(triangles.size() / 3);
  for (size_t first = 0; first < triangles.size(); first += 3) {
    std::array<uint32_t, 3> corners = {triangles[first], triangles[first + 1], triangles[first + 2]};
    if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
    // The two shortest edges give the normal its smallest pad, so the corner opposite the longest comes first.
    const std::array opposite = {squared_distance(cluster, corners[1], corners[2]),
                                 squared_distance(cluster, corners[2], corners[0]),
                                 squared_distance(cluster, corners[0], corners[1])};
    const auto longest = std::max_element(opposite.begin(), opposite.end()) - opposite.begin();
    std::rotate(corners.begin(), corners.begin() + longest, corners.end());
    faces.push_back(
        {corners,
         {make_edge(cluster, shares, corners[0], corners[1]), make_edge(cluster, shares, corners[0], corners[2])}});
  }
  return faces;
}

std::vector<uint32_t> first_twins(const VertexCluster& cluster) {
  constexpr int kHashBits = 9;
  std::array<uint32_t, size_t{1} << kHashBits> latest{};  // By the hash of its position.
  std::vector<uint32_t> twins(cluster.positions.size());
  for (uint32_t vertex = 0; vertex < twins.size(); ++vertex) {
    uint32_t hash = 0;
    for (int axis = 0; axis < 3; ++axis)
      hash = (std::rotl(hash, 13) ^ std::bit_cast<uint32_t>(cluster.positions[vertex][axis])) * 0x9E3779B1U;
    uint32_t& candidate = latest[hash >> (32 - kHashBits)];
    if (!are_twins(cluster, candidate, vertex)) candidate = vertex;
    twins[vertex] = candidate;
  }
  return twins;
}

std::vector<uint32_t> distinct_vertices(std::span<const uint32_t> twins) {
  std::vector<uint32_t> vertices;
  vertices.reserve(twins.size());
  for (uint32_t vertex = 0; vertex < twins.size(); ++vertex) {
    if (twins[vertex] == vertex) vertices.push_back(vertex);
  }
  return vertices;
}

}  // namespace cooker
