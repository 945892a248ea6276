#pragma once

#include <cstdint>

namespace cooker {

enum class Clustering : uint8_t {
  kAnimation,  ///< For what is culled in the end, by frustum and cone together, under blends.
  kStock,      ///< meshoptimizer's own meshlets, which are quicker to make.
};

struct MeshletOptions {
  uint32_t max_vertices = 64;    ///< 3 to 255.
  uint32_t max_triangles = 124;  ///< 4 to 512. Stock clustering rounds it down to a multiple of 4.
  Clustering clustering = Clustering::kAnimation;
};

}  // namespace cooker
