#include "bounds/clip/pads.hpp"

#include <algorithm>

#include "geometry/rounding.hpp"

namespace cooker {

std::vector<Face> make_faces(const VertexCluster& cluster, std::span<const uint8_t> triangles, uint32_t principal) {
  // Each vertex's weights, over each joint's largest, and zero for the principal joint.
  const size_t width = cluster.joints.size();
  std::vector<double> shares(cluster.positions.size() * width);
  for (size_t vertex = 0; vertex < cluster.positions.size(); ++vertex) {
    for (const auto& [joint, weight] : cluster.weights_of(vertex)) {
      if (cluster.joints[joint].palette_index != principal)
        shares[vertex * width + joint] = weight / cluster.joints[joint].max_weight;
    }
  }
  const auto between = [](const glm::dvec3& a, const glm::dvec3& b) { return glm::distance(a, b); };
  const auto edge = [&](uint32_t a, uint32_t b, double square) {
    Edge result = {std::sqrt(square), 0, 0};
    for (size_t j = 0; j < width; ++j) result.weight_change += std::abs(shares[a * width + j] - shares[b * width + j]);
    for (const VertexCluster::Morph& morph : cluster.morphs)
      result.morph_change = std::max(result.morph_change, between(morph.offsets[a], morph.offsets[b]));
    return result;
  };
  std::vector<Face> faces;
  faces.reserve(triangles.size() / 3);
  for (size_t first = 0; first < triangles.size(); first += 3) {
    const uint8_t* t = &triangles[first];
    const std::array<uint32_t, 5> corner = {t[0], t[1], t[2], t[0], t[1]};
    std::array<double, 3> opposite{};
    for (size_t k = 0; k < 3; ++k) {
      const glm::dvec3 side = glm::dvec3(cluster.positions[corner[k + 1]]) - glm::dvec3(cluster.positions[corner[k + 2]]);
      opposite[k] = glm::dot(side, side);
    }
    // The two shortest edges give the normal its smallest pad.
    const auto k = static_cast<size_t>(std::max_element(opposite.begin(), opposite.end()) - opposite.begin());
    if (corner[0] == corner[1] || corner[1] == corner[2] || corner[2] == corner[0]) continue;
    faces.push_back({{corner[k], corner[k + 1], corner[k + 2]},
                     {edge(corner[k], corner[k + 1], opposite[(k + 2) % 3]),
                      edge(corner[k], corner[k + 2], opposite[(k + 1) % 3])}});
  }
  return faces;
}

// A curve stays within an eighth of its largest second derivative of its chord. For a vertex v(t), morphs included,
// (D v)'' = D'' v + 2 L' v' + L v''. An edge is sum_j w_j(a) L_j (a - b) + sum_j (w_j(a) - w_j(b)) (D_j b - b): the
// principal joint drops out of the second sum, since the weights' changes add up to zero.
Pads pads_of(const VertexCluster& cluster, std::span<const uint32_t> slots, uint32_t principal, const PieceMotion& motion,
             double position_slack) {
  Rates offset = {0, 0, 0}, weight_sum = {0, 0, 0};
  for (const VertexCluster::Morph& morph : cluster.morphs) {
    const Rates w = motion.morph_weights[morph.target].rates([](double x) { return std::abs(x); });
    weight_sum = {weight_sum.size + w.size, weight_sum.speed + w.speed, weight_sum.bend + w.bend};
    offset = {offset.size + w.size * morph.longest, offset.speed + w.speed * morph.longest,
              offset.bend + w.bend * morph.longest};
  }
  const glm::dvec3 center = cluster.sphere.center;
  const double size = glm::length(center) + cluster.sphere.radius + offset.size;
  Pads pads{.morph_distance = offset.size};
  Allowance largest, largest_per_length;
  for (size_t j = 0; j < slots.size(); ++j) {
    const BoundedAffine& m = motion.joints[slots[j]];
    const double weight = cluster.joints[j].max_weight;
    const bool is_principal = cluster.joints[j].palette_index == principal;
    const Allowance per_length = m.linear.bend / 8 + m.linear_slack;
    const auto morph_pad = [&](const Rates& r) {
      return per_length * r.size + (2 * m.linear.speed * r.speed + m.linear.size * r.bend) / 8;
    };
    const double lever = glm::distance(center, m.pivot) + cluster.sphere.radius;
    Allowance vertex = m.pivot_bend / 8 + m.pivot_slack + per_length * lever;
    if (!cluster.morphs.empty()) {
      vertex += morph_pad(offset);
      pads.per_morph_change += weight * morph_pad(weight_sum);
    }
    if (!is_principal) {
      vertex.with_margins += position_slack;
      pads.per_weight_change = larger(pads.per_weight_change, weight * (vertex + offset.bend / 8));
    }
    pads.vertex += weight * vertex;
    pads.per_length += weight * per_length;
    largest = larger(largest, vertex);
    largest_per_length = larger(largest_per_length, per_length);
    // The kernels' own rounding. A matrix that is not finite makes this so too.
    const glm::dvec3 origins = glm::abs(m.start[3]) + glm::abs(m.end[3]);
    pads.per_edge += kRounding * (m.linear.size * size + origins.x + origins.y + origins.z);
  }
  if (!std::isfinite(pads.vertex.with_margins + pads.per_edge)) return {.vertex = Allowance::same(HUGE_VAL), .per_edge = HUGE_VAL};
  pads.per_edge *= static_cast<double>(1 + cluster.morphs.size());
  // Weights sum to 1, so the largest term bounds a weighted sum as well.
  pads.vertex = smaller(pads.vertex, largest) + pads.per_edge;
  pads.per_length = smaller(pads.per_length, largest_per_length);
  return pads;
}

}  // namespace cooker
