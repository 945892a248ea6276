#include "geometry/shapes.hpp"

#include "geometry/rounding.hpp"

namespace cooker {

// Steps towards the farthest corner, as far as raises a lower bound on the radius most (Yildirim, 2008). Only the
// centre comes from that; the radius is measured afterwards.
CookedSphere enclosing_sphere(std::span<const WideBox> boxes) {
  WideBox all;
  for (const WideBox& box : boxes) all = merge(all, box);
  glm::dvec3 center = (all.min + all.max) / 2.0;
  double least_square = 0;  // The weighted variance of the corners that the centre is a mean of.
  CookedSphere best{.radius = HUGE_VALF};
  for (int step = 0; step < 24; ++step) {
    const glm::vec3 candidate = glm::clamp(center, -1e38, 1e38);
    center = candidate;  // The radius must be measured from the centre as a float holds it.
    double farthest_square = -1;
    const WideBox* far_box = boxes.data();
    for (const WideBox& box : boxes) {
      const glm::dvec3 offset = glm::max(box.max - center, center - box.min);
      const double square = glm::dot(offset, offset);  // To the farthest corner.
      if (square > farthest_square) {
        farthest_square = square;
        far_box = &box;
      }
    }
    // The extra keeps a rigid meshlet's factor at exactly 1 through the kernels' rounding.
    const float radius = round_up(std::sqrt(farthest_square) * (1 + 0x1p-22) + 0x1p-36 * glm::length(center) + 0x1p-50);
    if (radius < best.radius) best = {candidate, radius};
    constexpr double kCloseEnough = 0.99;
    if (!(least_square < kCloseEnough * farthest_square)) break;
    const glm::dvec3 corner =
        glm::mix(far_box->min, far_box->max, glm::greaterThan(far_box->max - center, center - far_box->min));
    // The middle of the box is no mean of corners, so the first step goes all the way.
    const double share = step == 0 ? 1 : (1 - least_square / farthest_square) / 2;
    least_square = (1 - share) * (least_square + share * farthest_square);
    center += (corner - center) * share;
  }
  return best;
}

}  // namespace cooker
