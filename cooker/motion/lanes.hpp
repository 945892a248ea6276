// The chord method works on a block of pieces at once. A lane is a piece of time, not a joint or a vertex, so every
// lane takes the same path through the skeleton and the weights. It gets the same operations on every CPU, none fused.
#pragma once

#include <array>
#include <cstddef>

namespace cooker {

inline constexpr size_t kLaneCount = 8;

struct alignas(64) Lanes : std::array<double, kLaneCount> {};

inline Lanes filled(double value) {
  Lanes lanes;
  lanes.fill(value);
  return lanes;
}

/// At the start of each piece, then at its end.
template <typename T>
using BothEnds = std::array<T, 2>;

using VectorLanes = std::array<Lanes, 3>;
using MatrixLanes = std::array<VectorLanes, 4>;  ///< An affine map: three columns, then the origin.

/// The Rates of each piece.
struct RateLanes {
  Lanes size, speed, bend;
};

}  // namespace cooker
