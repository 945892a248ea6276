#include "geometry/rounding.hpp"

#include <bit>
#include <cassert>

namespace cooker {
namespace {

constexpr uint32_t kDroppedBits = (1U << 13) - 1;  // A float's mantissa is 13 bits longer than a half's.

constexpr uint32_t kExponentBiasChange = uint32_t{127 - 15} << 23;

// Positive floats are ordered as their bits are, so adding to the bits before some are dropped chooses the direction:
// a `carry` of kDroppedBits rounds up, and one of zero rounds down.
uint16_t to_half(float factor, uint32_t carry) {
  assert(factor >= 1 && factor <= kLargestFactor);
  const uint32_t rebiased = std::bit_cast<uint32_t>(factor) - kExponentBiasChange;
  return static_cast<uint16_t>((rebiased + carry) >> 13);
}

float round_down(double value) { return -round_up(-value); }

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
    rounded.min[axis] = round_down(box.min[axis]);
    rounded.max[axis] = round_up(box.max[axis]);
    if (std::isinf(rounded.min[axis]) || std::isinf(rounded.max[axis]))
      return {glm::vec3(-HUGE_VALF), glm::vec3(HUGE_VALF)};
  }
  return rounded;
}

CookedBound quantise(const RadiusAndCone& bound, float reference_radius) {
  const double factor = bound.radius / reference_radius * (1 + kRounding);
  if (!(factor <= kLargestFactor)) return {kUnboundedFactor, kNoCone};
  // sin = 1 / sqrt(1 + cot^2). The constant covers the cancellation in a normal's distance from the axis, and decoding
  // the sine as a float.
  const double sine = bound.cotangent > 0 ? 1 / std::hypot(1.0, bound.cotangent) + 0x1p-21 : 1;
  return {.radius_factor = to_half(round_up(std::max(factor, 1.0)), kDroppedBits),
          .cone_sine = static_cast<uint16_t>(std::ceil(std::min(sine, 1.0) * kNoCone))};
}

CookedBound quantise_limits(double radius_factor, double cone_degrees) {
  const float factor = round_down(std::clamp(radius_factor, 1.0, kLargestFactor));
  const double sine = std::sin(glm::radians(cone_degrees));
  return {.radius_factor = to_half(factor, 0),
          .cone_sine = static_cast<uint16_t>(std::min(sine * kNoCone, kNoCone - 1.0))};
}

}  // namespace cooker
