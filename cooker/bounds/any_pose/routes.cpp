#include "bounds/any_pose/routes.hpp"

#include <algorithm>

#include <glm/matrix.hpp>

#include "bounds/any_pose/frame.hpp"

namespace cooker {

// Minimises length + kPullCost * usual pull, by reweighted least squares on one link at a time.
double reroute(const LinkTree& tree, std::span<const float> weights, const glm::dvec3& straight, double scale,
               std::span<glm::dvec4> levers) {
  constexpr double kPullCost = 1;
  std::vector<glm::dvec3> legs(tree.link_to.size(), glm::dvec3(0));
  legs[0] = straight;
  for (size_t e = 0; e < levers.size(); ++e) {
    legs[tree.links[e].to] += double{weights[e]} * straight;
    legs[tree.links[e].from] -= double{weights[e]} * straight;
  }
  std::vector<glm::dvec4> moved(levers.begin(), levers.end());
  const double straight_pull = usual_movement(tree, levers);
  double pull = straight_pull;
  // The softness lets a leg grow from zero.
  for (const double softness : {0.3, 0.15, 0.07, 0.03, 0.01}) {
    const double pull_stiffness = kPullCost / (pull + softness * scale / 4);
    for (size_t e = 0; e < moved.size(); ++e) {
      const LinkTree::Link& link = tree.links[e];
      glm::dvec3 &to = legs[link.to], &from = legs[link.from];
      const double to_stiffness = 1 / (glm::length(to) + softness * scale);
      const double from_stiffness = 1 / (glm::length(from) + softness * scale);
      const glm::dmat3 stiffness = glm::dmat3(to_stiffness + from_stiffness) + glm::dmat3(link.gram) * pull_stiffness;
      const glm::dvec3 force =
          to * to_stiffness - from * from_stiffness - glm::dvec3(link.gram * moved[e]) * pull_stiffness;
      const glm::dvec3 step = glm::inverse(stiffness) * force;
      moved[e] += glm::dvec4(step, 0);
      to -= step;
      from += step;
    }
    pull = usual_movement(tree, moved);
  }
  double length = 0;
  for (const glm::dvec3& leg : legs) length += glm::length(leg);
  if (!(length + kPullCost * pull < glm::length(straight) + kPullCost * straight_pull)) return glm::length(straight);
  std::copy(moved.begin(), moved.end(), levers.begin());
  return length;
}

}  // namespace cooker
