#include "meshlets/worth.hpp"

#include "meshlets/facing.hpp"

namespace cooker {
namespace {

// Tuned on game characters of 7,000 to 14,000 triangles. What is culled changes slowly around each value.
constexpr float kLossPerRadius = 0.85F;   // What a triangle loses in close-ups, per half a character's size.
constexpr float kAnglePerRadius = 0.14F;  // What the same radius adds to a cone, from where all of a character is seen.
constexpr float kRadiusPerBend = 0.2F;
constexpr float kLossPerBend = 1.2F;   // Times its square. A meshlet that bends has a loose sphere and many terms.
constexpr float kWorthOfClips = 1.5F;  // Of what a clip's cone culls, against what the any-pose cone does.

}  // namespace

float worth_of(const Outline& outline, size_t triangles, float scale) {
  const float radius = scale * outline.radius * (1 + kRadiusPerBend * outline.bend);
  const float by_cone =
      cone_yield(outline.cone + kAnglePerRadius * radius) + kWorthOfClips * cone_yield(outline.clip_cone);
  return static_cast<float>(triangles) *
         (by_cone - kLossPerRadius * radius - kLossPerBend * outline.bend * outline.bend);
}

}  // namespace cooker
