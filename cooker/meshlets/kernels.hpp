// Clustering's inner loops. Each lane gets the same operations on every CPU, and no sum runs across lanes.
#pragma once

#include <cstdint>
#include <span>

#include <glm/vec3.hpp>

namespace cooker {

/// Every array here has a multiple of this length, and is not empty. Columns follow each other without a gap.
inline constexpr size_t kColumnStep = 16;

inline size_t padded_length(size_t count) { return (count + kColumnStep - 1) / kColumnStep * kColumnStep; }

int32_t least_key(std::span<const int32_t> keys);

/// The first, on a tie.
size_t position_of_largest(std::span<const float> values);

/// Plus `extras`. There is a column for each of the point's coordinates.
void squared_distances_from(std::span<const float> point, const float* columns, std::span<const float> extras,
                            std::span<float> squares);

/// `angle_from` for three columns of normals, plus `extras`.
void angles_from(const glm::vec3& axis, const float* normals, std::span<const float> extras, std::span<float> angles);

}  // namespace cooker
