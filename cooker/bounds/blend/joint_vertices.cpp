#include "bounds/blend/joint_vertices.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/shapes.hpp"

namespace cooker {
namespace {

// From where the lowest weights put the vertex, it can go by the lesser of two amounts on each side: with every target
// that helps at its highest, or with the whole budget spent on the one that helps most.
WideBox morphed_box(const VertexCluster& cluster, size_t vertex, const BlendedWeights& weights) {
  glm::dvec3 lowest = cluster.positions[vertex];
  WideBox every = {glm::dvec3(0), glm::dvec3(0)}, longest = every;
  for (const VertexCluster::Morph& morph : cluster.morphs) {
    const WeightRange& range = weights.ranges[morph.target];
    const glm::dvec3 offset = morph.offsets[vertex];
    lowest += offset * range.low;
    every = add_multiples(every, offset, 0, range.high - range.low);
    longest = merge(longest, {offset, offset});
  }
  return {lowest + glm::max(every.min, longest.min * weights.budget),
          lowest + glm::min(every.max, longest.max * weights.budget)};
}

}  // namespace

JointVertices::JointVertices(const MeshJob& job, const BlendedWeights& weights) : shares_(job.joints.size()) {
  size_t vertex_count = 0, member_count = 0;
  for (const VertexCluster& cluster : job.clusters) {
    vertex_count += cluster.positions.size();
    member_count += cluster.weights.size();
  }
  vertices_.reserve(vertex_count);
  members_.reserve(member_count);

  WideBox all;
  std::vector<std::vector<uint32_t>> by_joint;
  for (const VertexCluster& cluster : job.clusters) {
    by_joint.resize(std::max(by_joint.size(), cluster.joints.size()));
    for (size_t v = 0; v < cluster.positions.size(); ++v) {
      const WideBox morphed = morphed_box(cluster, v, weights);
      for (const VertexCluster::Weight& weight : cluster.weights_of(v))
        by_joint[weight.joint].push_back(static_cast<uint32_t>(vertices_.size()));
      vertices_.push_back({(morphed.min + morphed.max) / 2.0, (morphed.max - morphed.min) / 2.0});
    }
    const std::vector<uint32_t> slots = slots_in(job.joints, cluster);
    for (size_t j = 0; j < slots.size(); ++j) {
      WideBox box;
      for (const uint32_t v : by_joint[j])
        box = merge(box, {vertices_[v].center - vertices_[v].half, vertices_[v].center + vertices_[v].half});
      shares_[slots[j]].push_back({{(box.min + box.max) / 2.0, (box.max - box.min) / 2.0},
                                   static_cast<uint32_t>(members_.size()),
                                   static_cast<uint32_t>(by_joint[j].size())});
      members_.insert(members_.end(), by_joint[j].begin(), by_joint[j].end());
      by_joint[j].clear();
      all = merge(all, box);
    }
  }
  size_ = farthest_corner(all, glm::dvec3(0));
}

template <typename Measure>
double JointVertices::largest(uint32_t slot, double floor, double tolerance, Measure measure) const {
  const std::vector<Share>& shares = shares_[slot];
  const Share* likeliest = shares.data();
  double ceiling = -HUGE_VAL;
  for (const Share& share : shares) {
    const double bound = measure(share.box);
    if (bound <= ceiling) continue;
    ceiling = bound;
    likeliest = &share;
  }
  if (ceiling <= floor + tolerance) return std::max(floor, ceiling);

  double found = floor;     // What the vertices that were looked at reach.
  double unopened = floor;  // What the shares that were passed over may reach.
  const auto open = [&](const Share& share) {
    for (const uint32_t v : std::span(members_).subspan(share.first, share.count))
      found = std::max(found, measure(vertices_[v]));
  };
  open(*likeliest);
  for (const Share& share : shares) {
    if (&share == likeliest) continue;
    const double bound = measure(share.box);
    if (bound > found + tolerance) {
      open(share);
    } else {
      unopened = std::max(unopened, bound);
    }
  }
  return std::max(found, unopened);
}

double JointVertices::support(uint32_t slot, const glm::dvec3& direction, double floor, double tolerance) const {
  const glm::dvec3 spread = glm::abs(direction);
  return largest(slot, floor, tolerance,
                 [&](const CenteredBox& box) { return glm::dot(direction, box.center) + glm::dot(spread, box.half); });
}

// The measure is the squared length of the farthest corner of the box around the moved box.
double JointVertices::radius(uint32_t slot, const glm::dmat4x3& map) const {
  const glm::dmat3 linear(map);
  const glm::dmat3 spread(glm::abs(map[0]), glm::abs(map[1]), glm::abs(map[2]));
  return std::sqrt(largest(slot, 0, 0, [&](const CenteredBox& box) {
    const glm::dvec3 corner = glm::abs(linear * box.center + map[3]) + spread * box.half;
    return glm::dot(corner, corner);
  }));
}

}  // namespace cooker
