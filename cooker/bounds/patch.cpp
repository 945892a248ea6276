#include "bounds/patch.hpp"

#include <algorithm>

#include "bounds/rounding.hpp"
#include "bounds/shapes.hpp"

namespace cooker {
namespace {

void add_weight(Patch& patch, uint32_t palette_index, double weight) {
  const auto known = std::find_if(patch.joints.begin(), patch.joints.end(),
                                  [&](const Patch::Joint& j) { return j.palette_index == palette_index; });
  const auto joint = static_cast<uint32_t>(known - patch.joints.begin());
  if (known == patch.joints.end()) patch.joints.push_back({palette_index, 0});
  auto entry = std::find_if(patch.weights.begin() + patch.weight_starts.back(), patch.weights.end(),
                            [&](const Patch::Weight& w) { return w.joint == joint; });
  if (entry == patch.weights.end()) entry = patch.weights.insert(entry, {joint, 0});
  entry->weight += weight;
  patch.joints[joint].max_weight = std::max(patch.joints[joint].max_weight, entry->weight);
}

}  // namespace

Patch make_patch(const Primitive& primitive, bool skinned, std::span<const uint32_t> vertices) {
  Patch patch{.weight_starts = {0}};
  std::vector<WideBox> points;
  points.reserve(vertices.size());
  patch.positions.reserve(vertices.size());
  for (const uint32_t vertex : vertices) {
    patch.positions.push_back(primitive.positions[vertex]);
    points.push_back({patch.positions.back(), patch.positions.back()});
    const size_t first = size_t{vertex} * primitive.influences, end = skinned ? first + primitive.influences : first;
    double sum = 0;
    for (size_t slot = first; slot < end; ++slot) sum += primitive.weights[slot];
    for (size_t slot = first; slot < end; ++slot) {
      if (primitive.weights[slot] > 0) add_weight(patch, primitive.joints[slot], primitive.weights[slot] / sum);
    }
    if (!skinned) add_weight(patch, 0, 1);
    patch.weight_starts.push_back(static_cast<uint32_t>(patch.weights.size()));
  }
  for (uint32_t target = 0; target < primitive.morph_targets.size(); ++target) {
    Patch::Morph morph{target, {}, 0};
    for (const uint32_t vertex : vertices) {
      morph.offsets.push_back(primitive.morph_targets[target].positions[vertex]);
      morph.longest = std::max(morph.longest, glm::length(glm::dvec3(morph.offsets.back())));
    }
    if (morph.longest > 0) patch.morphs.push_back(std::move(morph));
  }
  patch.sphere = enclosing_sphere(points);
  return patch;
}

std::vector<Face> make_faces(const Patch& patch, std::span<const uint8_t> triangles, uint32_t principal) {
  // Each vertex's weights, over each joint's largest, and zero for the principal joint.
  const size_t width = patch.joints.size();
  std::vector<double> shares(patch.positions.size() * width);
  for (size_t vertex = 0; vertex < patch.positions.size(); ++vertex) {
    for (const auto& [joint, weight] : patch.weights_of(vertex)) {
      if (patch.joints[joint].palette_index != principal)
        shares[vertex * width + joint] = weight / patch.joints[joint].max_weight;
    }
  }
  const auto between = [](const glm::dvec3& a, const glm::dvec3& b) { return glm::distance(a, b); };
  const auto edge = [&](uint32_t a, uint32_t b, double square) {
    Edge result = {std::sqrt(square), 0, 0};
    for (size_t j = 0; j < width; ++j) result.weight_change += std::abs(shares[a * width + j] - shares[b * width + j]);
    for (const Patch::Morph& morph : patch.morphs)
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
      const glm::dvec3 side = glm::dvec3(patch.positions[corner[k + 1]]) - glm::dvec3(patch.positions[corner[k + 2]]);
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
Pads pads_of(const Patch& patch, std::span<const uint32_t> slots, uint32_t principal, const PieceMotion& motion,
             double position_slack) {
  Rates offset = {0, 0, 0}, weight_sum = {0, 0, 0};
  for (const Patch::Morph& morph : patch.morphs) {
    const Rates w = motion.morph_weights[morph.target].rates([](double x) { return std::abs(x); });
    weight_sum = {weight_sum.size + w.size, weight_sum.speed + w.speed, weight_sum.bend + w.bend};
    offset = {offset.size + w.size * morph.longest, offset.speed + w.speed * morph.longest,
              offset.bend + w.bend * morph.longest};
  }
  const glm::dvec3 center = patch.sphere.center;
  const double size = glm::length(center) + patch.sphere.radius + offset.size;
  Pads pads{.morph_reach = offset.size};
  TwoWays largest(0), largest_per_length(0);
  for (size_t j = 0; j < slots.size(); ++j) {
    const Motion& m = motion.joints[slots[j]];
    const double weight = patch.joints[j].max_weight;
    const bool is_principal = patch.joints[j].palette_index == principal;
    const TwoWays per_length = m.linear.bend / 8 + m.linear_slack;
    const auto morph_pad = [&](const Rates& r) {
      return per_length * r.size + (2 * m.linear.speed * r.speed + m.linear.size * r.bend) / 8;
    };
    const double lever = glm::distance(center, m.pivot) + patch.sphere.radius;
    TwoWays vertex = m.pivot_bend / 8 + m.pivot_slack + per_length * lever;
    if (!patch.morphs.empty()) {
      vertex += morph_pad(offset);
      pads.per_morph_change += weight * morph_pad(weight_sum);
    }
    if (!is_principal) {
      vertex.y += position_slack;
      pads.per_weight_change = glm::max(pads.per_weight_change, weight * (vertex + offset.bend / 8));
    }
    pads.vertex += weight * vertex;
    pads.per_length += weight * per_length;
    largest = glm::max(largest, vertex);
    largest_per_length = glm::max(largest_per_length, per_length);
    // The kernels' own rounding. A matrix that is not finite makes this so too.
    const glm::dvec3 origins = glm::abs(m.start[3]) + glm::abs(m.end[3]);
    pads.per_edge += kRounding * (m.linear.size * size + origins.x + origins.y + origins.z);
  }
  if (!std::isfinite(pads.vertex.y + pads.per_edge)) return {.vertex = TwoWays(HUGE_VAL), .per_edge = HUGE_VAL};
  pads.per_edge *= static_cast<double>(1 + patch.morphs.size());
  // Weights sum to 1, so the largest term bounds a weighted sum as well.
  pads.vertex = glm::min(pads.vertex, largest) + pads.per_edge;
  pads.per_length = glm::min(pads.per_length, largest_per_length);
  return pads;
}

std::vector<uint32_t> slots_in(std::span<const uint32_t> palette_indices, const Patch& patch) {
  std::vector<uint32_t> slots;
  slots.reserve(patch.joints.size());
  for (const Patch::Joint& joint : patch.joints) {
    const auto found = std::lower_bound(palette_indices.begin(), palette_indices.end(), joint.palette_index);
    slots.push_back(static_cast<uint32_t>(found - palette_indices.begin()));
  }
  return slots;
}

}  // namespace cooker
