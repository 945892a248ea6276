// From the double precision that bounds are proved in to what the file holds, always outward.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

#include "geometry/shapes.hpp"

namespace cooker {

/// 128 units in the last place of a double: the share of its terms' size that each step adds for its own rounding.
inline constexpr double kRounding = 0x1p-46;

/// The largest finite half float.
inline constexpr double kLargestFactor = 65504;

/// A triangle may be passed over while its normal, twice its area, is shorter than this times the radius squared.
inline constexpr double kLeastNormal = 2e-6;

/// Quantised as in the file. In both fields a larger number is a looser bound.
struct CookedBound {
  uint16_t radius_factor = 0;  ///< A half float: the radius over that of the meshlet's own sphere.
  uint16_t cone_sine = 0;      ///< The sine of the angle from the axis to the cone's side, in 65535ths.
};

inline constexpr uint16_t kUnboundedFactor = 0x7C00;  ///< Infinity, as a half float.
inline constexpr uint16_t kNoCone = 65535;

/// A meshlet's bound before quantising. The cone is held as a cotangent, which needs no trigonometry: smaller is wider,
/// and zero or less is no cone.
struct RadiusAndCone {
  double radius = 0;
  double cotangent = HUGE_VAL;
};

inline RadiusAndCone widest(const RadiusAndCone& a, const RadiusAndCone& b) {
  return {std::max(a.radius, b.radius), std::min(a.cotangent, b.cotangent)};
}

/// The least float that is not below `value`. A NaN gives infinity.
float round_up(double value);

/// A box that does not fit floats becomes unbounded.
CookedBox round_outward(const WideBox& box);

/// Rounds outward. A radius too large for a half float, or NaN, becomes unbounded and loses its cone.
CookedBound quantise(const RadiusAndCone& bound, float reference_radius);

/// The largest quantised bound that is within these limits.
CookedBound quantise_limits(double radius_factor, double cone_degrees);

inline CookedBound widest(CookedBound a, CookedBound b) {
  return {std::max(a.radius_factor, b.radius_factor), std::max(a.cone_sine, b.cone_sine)};
}

inline CookedBox widest(const CookedBox& a, const CookedBox& b) {
  return {glm::min(a.min, b.min), glm::max(a.max, b.max)};
}

}  // namespace cooker
