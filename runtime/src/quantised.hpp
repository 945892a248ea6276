// Decodes a MeshletBound.
#pragma once

#include <bit>

#include <boundsmith/asset.hpp>

namespace boundsmith::detail {

inline constexpr uint32_t kHalfInfinity = 0x7C00;
inline constexpr uint32_t kHalfToFloatBias = uint32_t{127 - 15} << 23;  // A factor is never subnormal or negative.
inline constexpr float kSineStep = 1.0F / 65535;

inline float decode_factor(MeshletBound bound) {
  const uint32_t half = bound.radius_factor;
  return half == kHalfInfinity ? kInfinity : std::bit_cast<float>((half << 13) + kHalfToFloatBias);
}

inline float decode_sine(MeshletBound bound) { return static_cast<float>(bound.cone_sine) * kSineStep; }

}  // namespace boundsmith::detail
