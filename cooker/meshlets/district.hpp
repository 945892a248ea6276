// What clustering works on.
#pragma once

#include <array>
#include <vector>

#include "meshlets/worth.hpp"

namespace cooker {

/// Neighbouring meshlets that are improved together, with vertices and triangles numbered among themselves.
struct District {
  std::vector<uint32_t> vertices;                ///< The primitive's own.
  std::vector<std::array<uint32_t, 3>> corners;  ///< Per triangle.
  Traits traits;
  float scale = 1;  ///< As `worth_of` takes it.
};

/// A meshlet in the making.
struct Draft {
  std::vector<uint32_t> triangles, vertices;  ///< The district's.
  Outline outline;
};

}  // namespace cooker
