#pragma once

#include <cstdint>

namespace cooker {

enum class Clustering : uint8_t {
  kAnimation,  ///< Groups triangles that face one way throughout the clips, for narrow cones.
  kStock,      ///< meshoptimizer's own meshlets, for the smallest spheres.
};

struct MeshletOptions {
  uint32_t max_vertices = 64;    ///< 3 to 255.
  uint32_t max_triangles = 124;  ///< 4 to 512. Stock clustering rounds it down to a multiple of 4.
  Clustering clustering = Clustering::kAnimation;
};

}  // namespace cooker
