#include "bounds/clip/spheres.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "bounds/clip/pads.hpp"

namespace cooker {
namespace {

glm::dmat4x3 first_pose(const BoundedAffine& joint) {
  glm::dmat4x3 matrix(0);
  for (int column = 0; column < 4; ++column) {
    for (int row = 0; row < 3; ++row) matrix[column][row] = joint.ends[0][column][row][0];
  }
  return matrix;
}

// A morphed vertex is within r of the centre c, so joint j puts it within r_j = |D_j c - c| + |L_j| r of there. Its
// blend is then within sum_j w_j r_j, which is at most the largest r_j, and at most r + sum_j w_j max(r_j - r, 0). The
// true vertex is within its pad of that.
double radius_of(const VertexCluster& cluster, const ClusterMotion& motion) {
  const Pads pads = pads_of(cluster, motion);
  const double pad = pads.vertex.with_margins[0];
  if (!std::isfinite(pad)) return HUGE_VAL;
  const glm::dvec3 center = cluster.sphere.center;
  const double morphed = cluster.sphere.radius + pads.morph_distance[0];
  double largest = 0;
  double weighted = morphed;
  for (size_t j = 0; j < cluster.joints.size(); ++j) {
    const BoundedAffine& joint = *motion.joints[j];
    const double own = glm::distance(apply(first_pose(joint), center), center) + joint.linear.size[0] * morphed;
    largest = std::max(largest, own);
    weighted += cluster.joints[j].max_weight * std::max(own - morphed, 0.0);
  }
  return std::min(largest, weighted) + pad;
}

}  // namespace

std::vector<SearchBounds> bound_by_spheres(const Group& group, const ClipMotion& clip, BlockMotion& motion) {
  assert(clip.clocks().empty());
  motion.start_block(clip, {});
  std::vector<SearchBounds> found(group.members.size());
  ClusterMotion of_member;
  for (size_t m = 0; m < found.size(); ++m) {
    const Member& member = group.members[m];
    gather_motion(*member.cluster, member.slots, group.principal, motion, of_member);
    found[m].result = {.radius = radius_of(*member.cluster, of_member), .cotangent = 0};
  }
  return found;
}

}  // namespace cooker
