// Improves meshlets for what is culled in the end, by frustum and cone together, under blends.
#pragma once

#include "meshlets/meshlets.hpp"
#include "meshlets/traits.hpp"

namespace cooker {

struct Effort {
  size_t extra_meshlets = 0;
  uint32_t rounds = 0;  ///< Each takes about 10 microseconds a meshlet.
};

/// The same triangles in a few more meshlets, without joints or axes. `scale` is as `worth_of` takes it.
std::vector<Meshlet> improve_meshlets(const TraitFinder& traits, std::vector<Meshlet> meshlets, const Effort& effort,
                                      float scale, const MeshletOptions& options);

}  // namespace cooker
