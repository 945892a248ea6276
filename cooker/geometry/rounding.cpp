#include "geometry/rounding.hpp"

#include <bit>

namespace cooker {
namespace {

constexpr uint32_t kDroppedBits = (1U << 13) - 1;  // A float's mantissa is 13 bits longer than a half's.

// For a factor from 1 to kLargestFactor. A `carry` of kDroppedBits rounds up, and one of zero rounds down.
uint16_t to_half(float factor, uint32_t carry) {
  return static_cast<uint16_t>((std::bit_cast<uint32_t>(factor) - (uint32_t{127 - 15} << 23) + carry) >> 13);
}

}  // namespace

float round_up(double value) {
  constexpr double kLargestFloat = std::numeric_limits<float>::max();
  if (!(value <= kLargestFloat)) return HUGE_VALF;
  const auto nearest = static_cast<float>(std::max(value, -kLargestFloat));
  return nearest < value ? std::nextafter(nearest, HUGE_VALF) : nearest;
}

CookedBox round_outward(const WideBox& box) {
  CookedBox rounded;
  for (int axis = 0; axis < 3; ++axis) {
    rounded.min[axis] = -round_up(-box.min[axis]);
    rounded.max[axis] = round_up(box.max[axis]);
    if (std::isinf(rounded.min[axis]) || std::isinf(rounded.max[axis]))
      return {glm::vec3(-HUGE_VALF), glm::vec3(HUGE_VALF)};
  }
  return rounded;
}

CookedBound quantise(const RadiusAndCone& bound, float reference_radius) {
  const double factor = bound.radius / reference_radius * (1 + kRounding);
  if (!(factor <= kLargestFactor)) return {kUnboundedFactor, kNoCone};
  // The constant covers the cancellation in a normal's distance from the axis, and decoding the sine as a float.
  const double sine = bound.cotangent > 0 ? 1 / std::hypot(1.0, bound.cotangent) + 0x1p-21 : 1;
  return {to_half(round_up(std::max(factor, 1.0)), kDroppedBits),
          static_cast<uint16_t>(std::ceil(std::min(sine, 1.0) * kNoCone))};
}

CookedBound quantise_limits(double radius_factor, double cone_degrees) {
  return {to_half(-round_up(-std::clamp(radius_factor, 1.0, kLargestFactor)), 0),
          static_cast<uint16_t>(std::min(std::sin(glm::radians(cone_degrees)) * kNoCone, kNoCone - 1.0))};
}

}  // namespace cooker
