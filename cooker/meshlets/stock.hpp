#pragma once

#include <span>

#include "meshlets/meshlets.hpp"

namespace cooker {

/// meshoptimizer's meshlets for these triangles, without joints or axes.
std::vector<Meshlet> stock_meshlets(std::span<const glm::vec3> positions, std::span<const uint32_t> indices,
                                    const MeshletOptions& options);

}  // namespace cooker
