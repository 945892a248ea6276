#include "bounds/clip/group.hpp"

#include <glm/gtc/constants.hpp>

namespace cooker {

RadiusAndCone tolerated(const RadiusAndCone& seen, const Member& member, const CookOptions& options) {
  // Quantising takes up to 0.1% of a radius, and 0.01 degrees of a cone under 85.
  const double reference = member.cluster->sphere.radius;
  const double radius = std::max(seen.radius, reference) * (1 + options.tolerance) / 1.001;
  // Once the meshlet is unbounded, or its cone passes 90 degrees, no refining can win that back: anything will do.
  if (radius > kLargestFactor * reference) return {HUGE_VAL, -HUGE_VAL};
  const double angle = std::atan2(1.0, seen.cotangent) + glm::radians(options.cone_tolerance_degrees - 0.01);
  return {radius, angle < glm::half_pi<double>() ? 1 / std::tan(angle) : -HUGE_VAL};
}

}  // namespace cooker
