#include "bounds/clip/pads.hpp"

#include <algorithm>
#include <cassert>

#include "geometry/rounding.hpp"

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

// Bounds on a sum of morph weights times constant vectors, in mesh space.
struct MorphSum {
  Rates rates = {0, 0, 0};
  double error = 0;  // How far the true sum may be from the one that the rates describe.

  void add(const Rates& weight, double weight_error, double vector_length) {
    rates.size += weight.size * vector_length;
    rates.speed += weight.speed * vector_length;
    rates.bend += weight.bend * vector_length;
    error += weight_error * vector_length;
  }
};

// The pad of L x, for a joint's linear part L and a constant x of length 1.
Allowance pad_per_length(const BoundedAffine& joint) { return chord_distance(joint.linear.bend) + joint.linear_slack; }

// The pad of L m, for a morph sum m. Its bend is L'' m + 2 L' m' + L m''. With ~ for the true values, its slack is
// (L~ - L) m + L~ (m~ - m).
Allowance morph_pad(const BoundedAffine& joint, const MorphSum& sum) {
  const double bend_from_morphs = 2 * joint.linear.speed * sum.rates.speed + joint.linear.size * sum.rates.bend;
  Allowance pad = pad_per_length(joint) * sum.rates.size + chord_distance(bend_from_morphs);
  pad.with_margins += joint.linear.size * sum.error;
  return pad;
}

// The pad of D v, for a joint's map D and any constant v in the sphere.
Allowance sphere_pad(const BoundedAffine& joint, const CookedSphere& sphere) {
  const double lever = glm::distance(glm::dvec3(sphere.center), joint.pivot) + sphere.radius;
  return chord_distance(joint.pivot_bend) + joint.pivot_slack + pad_per_length(joint) * lever;
}

// The kernels' rounding, when they place a point within `extent` of zero. It is not finite if the joint's ends are not.
double rounding_pad(const BoundedAffine& joint, double extent) {
  const glm::dvec3 origins = glm::abs(joint.start[3]) + glm::abs(joint.end[3]);
  return kRounding * (joint.linear.size * extent + origins.x + origins.y + origins.z);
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

// D_j takes mesh space, as joint j carries it, to the origin's space, and L_j is its linear part. The chord of a sum is
// the sum of the chords, so pads add up as their terms do.
//
// A vertex is sum_j w_j D_j v, where v is its position plus its morphs. No w_j exceeds the joint's max_weight.
//
// An edge between the morphed vertices a and b is
//
//     sum_j w_j(a) L_j (a - b)  +  sum_j (w_j(a) - w_j(b)) (D_j b - b).
//
// The first sum gives per_length and per_morph_change, and the second per_weight_change. Subtracting b there changes
// nothing, since the weights' changes add up to zero, but it removes the principal joint, whose D is the identity.
// Both sums are small for a short edge, which two vertex pads would not be.
Pads pads_of(const VertexCluster& cluster, std::span<const uint32_t> slots, uint32_t principal,
             const PieceMotion& motion, double position_slack) {
  assert(slots.size() == cluster.joints.size());
  MorphSum offset;       // What the morphs add to any one vertex.
  MorphSum unit_offset;  // What they add to an edge whose morph_change is 1.
  for (const VertexCluster::Morph& morph : cluster.morphs) {
    assert(morph.target < motion.morph_weights.size());
    const Rates weight = motion.morph_weights[morph.target].rates([](double x) { return std::abs(x); });
    offset.add(weight, motion.morph_error, morph.longest);
    unit_offset.add(weight, motion.morph_error, 1);
  }
  Allowance offset_pad = Allowance::same(chord_distance(offset.rates.bend));  // That of b alone, in D_j b - b.
  offset_pad.with_margins += offset.error;
  const double extent = glm::length(glm::dvec3(cluster.sphere.center)) + cluster.sphere.radius + offset.rates.size;

  Pads pads{.morph_distance = offset.rates.size + offset.error};
  Allowance largest_vertex;
  Allowance largest_per_length;
  for (size_t j = 0; j < slots.size(); ++j) {
    assert(slots[j] < motion.joints.size());
    const BoundedAffine& joint = motion.joints[slots[j]];
    const double max_weight = cluster.joints[j].max_weight;
    const Allowance per_length = pad_per_length(joint);
    Allowance vertex = sphere_pad(joint, cluster.sphere);
    if (!cluster.morphs.empty()) {
      vertex += morph_pad(joint, offset);
      pads.per_morph_change += max_weight * morph_pad(joint, unit_offset);
    }
    if (cluster.joints[j].palette_index != principal) {
      vertex.with_margins += position_slack;
      pads.per_weight_change = larger(pads.per_weight_change, max_weight * (vertex + offset_pad));
    }
    pads.vertex += max_weight * vertex;
    pads.per_length += max_weight * per_length;
    pads.per_edge += rounding_pad(joint, extent);
    largest_vertex = larger(largest_vertex, vertex);
    largest_per_length = larger(largest_per_length, per_length);
  }
  // The sums carry a NaN along, which `larger` and `smaller` might drop.
  if (!std::isfinite(pads.vertex.with_margins + pads.per_edge))
    return {.vertex = Allowance::same(HUGE_VAL), .per_edge = HUGE_VAL};
  pads.per_edge *= static_cast<double>(1 + cluster.morphs.size());  // Each morph is one more rounded sum.
  // Weights sum to 1, so the largest term bounds a weighted sum as well.
  pads.vertex = smaller(pads.vertex, largest_vertex) + pads.per_edge;
  pads.per_length = smaller(pads.per_length, largest_per_length);
  assert(pads.vertex.as_authored >= 0);
  return pads;
}

}  // namespace cooker
