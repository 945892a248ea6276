// Cuts a primitive into meshlets. Everything here is a heuristic: it decides how tight the bounds can be, and nothing
// about whether they hold.
#pragma once

#include <vector>

#include "meshlets/options.hpp"
#include "meshlets/scene_motion.hpp"
#include "meshlets/typical_space.hpp"

namespace cooker {

struct Meshlet {
  std::vector<uint32_t> vertices;  ///< The primitive's own.
  std::vector<uint8_t> triangles;  ///< Three indices into `vertices` for each.
  uint32_t joint = 0;              ///< The principal joint.
  glm::vec3 cone_axis{0, 0, 1};
};

/// For a primitive of triangles, as `node` draws it. Each triangle is in one meshlet, with its winding.
std::vector<Meshlet> build_meshlets(const SceneMotion& motion, const TypicalSpace& typical, const Primitive& primitive,
                                    uint32_t node, const MeshletOptions& options);

}  // namespace cooker
