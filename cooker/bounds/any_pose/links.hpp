// A link is the difference D = J_to - J_from between two joints' matrices, as they act on typical space.
#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "bounds/vertex_cluster.hpp"
#include "meshlets/typical_space.hpp"

namespace cooker {

/// How far pairs of joints usually move against each other. It steers choices, and proves nothing.
class UsualLinks {
 public:
  /// Measures every pair of joints that share a cluster.
  UsualLinks(const TypicalSpace& space, std::span<const VertexCluster> clusters);

  /// The mean of D^T D over the sampled blends, so that y^T gram y is the mean of |D y|^2. For two palette indices.
  const glm::dmat4& gram(uint32_t a, uint32_t b) const { return grams_.at(std::minmax(a, b)); }

 private:
  std::map<std::pair<uint32_t, uint32_t>, glm::dmat4> grams_;
};

/// Links that join all of a cluster's joints. Joints are indices into the cluster's own list, whose first is the root.
struct LinkTree {
  struct Link {
    uint32_t from, to;  ///< `from` is nearer to the root.
    glm::dmat4 gram;    ///< As in UsualLinks, but positive definite.
  };
  std::vector<Link> links;
  std::vector<uint32_t> link_to;  ///< Per joint, the link that leads to it. kNone for the root.
};

/// The tree whose links usually move least around a sphere of typical space.
LinkTree make_link_tree(const UsualLinks& usual, const VertexCluster& cluster, const CookedSphere& around);

}  // namespace cooker
