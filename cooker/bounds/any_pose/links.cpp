#include "bounds/any_pose/links.hpp"

#include <algorithm>
#include <cmath>

namespace cooker {
namespace {

double linear_squares(const glm::dmat4x3& m) {
  return glm::dot(m[0], m[0]) + glm::dot(m[1], m[1]) + glm::dot(m[2], m[2]);
}

glm::dmat4 mean_gram(const TypicalSpace& space, uint32_t a, uint32_t b) {
  glm::dmat4 sum(0);
  for (const std::vector<glm::dmat4x3>& pose : space.poses) {
    const glm::dmat4x3 link = pose[b] - pose[a];
    // In units of the joints' own scale.
    const glm::dmat4 gram = glm::transpose(link) * link * (6 / (linear_squares(pose[a]) + linear_squares(pose[b])));
    constexpr double kFarApart = 1e4;
    if (gram[3][3] < kFarApart && std::isfinite(gram[0][0] + gram[1][1] + gram[2][2])) sum += gram;
  }
  return sum / static_cast<double>(space.poses.size());
}

// Adds a little of every stretch about the centre and of every shift, for the poses that no clip showed.
glm::dmat4 with_the_unusual(glm::dmat4 gram, const glm::dvec3& center) {
  constexpr double kShareOfStretch = 0.005, kLeastStretch = 1e-5, kShift = 0.003;
  const glm::dmat4x3 about_center({1, 0, 0}, {0, 1, 0}, {0, 0, 1}, -center);
  const double stretch = kShareOfStretch * (gram[0][0] + gram[1][1] + gram[2][2]) + kLeastStretch;
  gram += glm::transpose(about_center) * about_center * stretch;
  gram[3][3] += kShift * kShift;
  return gram;
}

}  // namespace

UsualLinks::UsualLinks(const TypicalSpace& space, std::span<const VertexCluster> clusters) {
  for (const VertexCluster& cluster : clusters) {
    for (const VertexCluster::Joint& a : cluster.joints) {
      for (const VertexCluster::Joint& b : cluster.joints) {
        if (a.palette_index >= b.palette_index) continue;
        const auto [pair, added] = grams_.try_emplace({a.palette_index, b.palette_index});
        if (added) pair->second = mean_gram(space, a.palette_index, b.palette_index);
      }
    }
  }
}

// Prim's algorithm.
LinkTree make_link_tree(const UsualLinks& usual, const VertexCluster& cluster, const CookedSphere& around) {
  const auto gram_of = [&](uint32_t a, uint32_t b) {
    return usual.gram(cluster.joints[a].palette_index, cluster.joints[b].palette_index);
  };
  const auto movement = [&](uint32_t a, uint32_t b) {
    const glm::dmat4 gram = gram_of(a, b);
    const glm::dvec4 center(around.center, 1);
    return glm::dot(center, gram * center) + (gram[0][0] + gram[1][1] + gram[2][2]) * around.radius * around.radius / 3;
  };
  struct Offer {
    uint32_t from, to;
    double movement;
  };
  LinkTree tree{.link_to = std::vector(cluster.joints.size(), kNone)};
  std::vector<Offer> offers;
  for (uint32_t joint = 1; joint < cluster.joints.size(); ++joint) offers.push_back({0, joint, movement(0, joint)});
  while (!offers.empty()) {
    const auto least = std::min_element(offers.begin(), offers.end(),
                                        [](const Offer& a, const Offer& b) { return a.movement < b.movement; });
    const Offer taken = *least;
    offers.erase(least);
    tree.link_to[taken.to] = static_cast<uint32_t>(tree.links.size());
    tree.links.push_back({taken.from, taken.to, with_the_unusual(gram_of(taken.from, taken.to), around.center)});
    for (Offer& offer : offers) {
      if (const double from_taken = movement(taken.to, offer.to); from_taken < offer.movement)
        offer = {taken.to, offer.to, from_taken};
    }
  }
  return tree;
}

}  // namespace cooker
