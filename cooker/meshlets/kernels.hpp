// Clustering's inner loops. Each lane gets the same operations on every CPU, and no sum runs across lanes.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "meshlets/traits.hpp"

namespace cooker {

/// Every column here has a multiple of this length, from one to 64 times. Columns follow each other without a gap.
inline constexpr size_t kColumnStep = 16;

inline size_t padded_length(size_t count) { return (count + kColumnStep - 1) / kColumnStep * kColumnStep; }

/// A mask is a column with zero for what counts, and this for the rest.
inline constexpr float kMaskedOut = -1e30F;

/// Far above every other key, whatever is added to either.
inline constexpr int32_t kTakenKey = 1 << 30;

struct FanChange {
  const int8_t* fan;  ///< A column, with -1 for the keys that change and 0 for the rest.
  int32_t change;
};

/// Replaces `key` by kTakenKey, adds the changes, and returns the least key.
int32_t take_key(int32_t key, const std::array<FanChange, 3>& changes, std::span<int32_t> keys);

/// That of the largest value, or of one within a ten-thousandth of it. The values are finite.
size_t position_of_largest(std::span<const float> values);

/// Sets each place's squared distance from `center`, plus its `mask`. Returns the position of the largest.
size_t farthest_place(const Place& center, const float* places, const float* mask, std::span<float> squares);

/// Sets the angle that each triangle's wobble and its turn against `turn` add to a cone, plus its `mask`. Returns the
/// largest such turn where the mask is zero.
float find_strays(const FrameTurn& turn, const float* turns, const float* wobbles, const float* mask,
                  std::span<float> strays);

/// Sets `angle_from` for each normal, plus its stray. Returns the position of the largest.
size_t widest_angle(const glm::vec3& axis, const float* normals, const float* strays, std::span<float> angles);

Place sum_of_places(std::span<const Place> places, std::span<const uint32_t> chosen);

/// Without the wobbles.
TriangleTraits sum_of_traits(std::span<const TriangleTraits> traits, std::span<const uint32_t> chosen);

}  // namespace cooker
