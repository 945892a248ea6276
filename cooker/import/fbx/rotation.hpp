// Rotations that vary over a span of time.
#pragma once

#include <cstdint>

#include "import/fbx/fit.hpp"

namespace cooker::fbx {

/// A unit quaternion.
struct Rotation {
  Fit3 v;
  Fit w = 1;
};

/// The axes in the order in which they are turned about: {0, 1, 2} turns about X first.
using EulerOrder = std::array<uint8_t, 3>;
inline constexpr EulerOrder kXyz = {0, 1, 2};

/// From the value of a RotationOrder property.
EulerOrder euler_order(int64_t value);

/// From the angles about X, Y and Z, in degrees.
Rotation from_euler(const Fit3& degrees, EulerOrder order);

/// The angles whose second, in the given order, is within a right angle of zero.
Fit3 to_euler(const Rotation& q, EulerOrder order);

/// First b, then a.
Rotation operator*(const Rotation& a, const Rotation& b);

Rotation inverse_of(const Rotation& q);

Fit3 rotated(const Rotation& q, const Fit3& point);

/// The spherical blend from a to b along the shorter arc, for a weight in [0, 1].
Rotation slerp_between(const Rotation& a, const Rotation& b, const Fit& weight);

}  // namespace cooker::fbx
