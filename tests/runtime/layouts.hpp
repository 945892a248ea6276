#pragma once

#include <bit>
#include <span>
#include <vector>

#include <boundsmith/bounds.hpp>
#include <glm/mat4x4.hpp>

namespace boundsmith {

/// The floats of a palette, as an engine with that layout holds them.
inline std::vector<float> in_layout(std::span<const Mat4> palette, MatrixLayout layout) {
  const int count = layout == MatrixLayout::kColumns4x4 ? 16 : 12;
  const int column_height = count / 4;
  std::vector<float> floats;
  floats.reserve(palette.size() * count);
  for (const Mat4& entry : palette) {
    const auto m = std::bit_cast<glm::mat4>(entry);
    for (int i = 0; i < count; ++i)
      floats.push_back(layout == MatrixLayout::kRows3x4 ? m[i % 4][i / 4] : m[i / column_height][i % column_height]);
  }
  return floats;
}

}  // namespace boundsmith
