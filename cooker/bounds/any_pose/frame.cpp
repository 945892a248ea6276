#include "bounds/any_pose/frame.hpp"

#include <algorithm>
#include <cmath>

namespace cooker {
namespace {

// The usual |D (S - m t)|^2, as a polynomial in m.
struct Parabola {
  double constant = 0, linear = 0, square = 0;
};

// One for each `run` of consecutive splits, summed.
std::vector<Parabola> parabolas_of(const Splits& splits, size_t run, size_t link, const glm::dmat4& gram) {
  std::vector<Parabola> parabolas(splits.size() / run);
  for (size_t i = 0; i < splits.size(); ++i) {
    const glm::dvec4 &t = splits.typical(i), &s = splits.levers(i)[link];
    const glm::dvec4 measured = gram * t;
    Parabola& sum = parabolas[i / run];
    sum = {sum.constant + glm::dot(s, gram * s), sum.linear - 2 * glm::dot(s, measured),
           sum.square + glm::dot(t, measured)};
  }
  return parabolas;
}

double largest_at(std::span<const Parabola> parabolas, double m) {
  double largest = 0;
  for (const Parabola& p : parabolas) largest = std::max(largest, p.constant + m * (p.linear + m * p.square));
  return std::sqrt(largest);
}

}  // namespace

std::vector<float> choose_frame(const LinkTree& tree, const Splits& vertices, const Splits& tangents, double radius) {
  constexpr double kWorthOfRadius = 0.5;  // Against that of a radian of cone.
  std::vector<float> weights;
  for (size_t e = 0; e < tree.links.size(); ++e) {
    const std::vector<Parabola> pulls = parabolas_of(vertices, 1, e, tree.links[e].gram);
    const std::vector<Parabola> twists = parabolas_of(tangents, 2, e, tree.links[e].gram);
    const auto cost = [&](double m) { return kWorthOfRadius * largest_at(pulls, m) / radius + largest_at(twists, m); };
    // The cost is convex. Search between the least and the most weight that a vertex has below the link.
    double low = 1, high = 0;
    for (size_t v = 0; v < vertices.size(); ++v) {
      low = std::min(low, vertices.levers(v)[e].w);
      high = std::max(high, vertices.levers(v)[e].w);
    }
    for (int step = 0; step < 6; ++step) {
      const double middle = (low + high) / 2, nudge = (high - low) / 64;
      (cost(middle - nudge) < cost(middle + nudge) ? high : low) = middle;
    }
    weights.push_back(static_cast<float>((low + high) / 2));
  }
  return weights;
}

double usual_movement(const LinkTree& tree, Levers levers) {
  double sum = 0;
  for (size_t e = 0; e < levers.size(); ++e) sum += glm::dot(levers[e], tree.links[e].gram * levers[e]);
  return std::sqrt(std::max(sum, 0.0));
}

}  // namespace cooker
