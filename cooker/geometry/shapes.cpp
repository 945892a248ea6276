#include "geometry/shapes.hpp"

#include "geometry/rounding.hpp"

namespace cooker {

// Badoiu and Clarkson's iteration: step towards the farthest point, by less each time. Only the centre comes from it;
// the radius is measured afterwards.
CookedSphere enclosing_sphere(std::span<const WideBox> boxes) {
  WideBox all;
  for (const WideBox& box : boxes) all = merge(all, box);
  glm::dvec3 center = (all.min + all.max) / 2.0;
  CookedSphere best{.radius = HUGE_VALF};
  for (int step = 0; step < 8; ++step) {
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
    const glm::dvec3 far_center = (far_box->min + far_box->max) / 2.0;
    center += (far_center - center) / (8.0 + 3 * step);
  }
  return best;
}

}  // namespace cooker
