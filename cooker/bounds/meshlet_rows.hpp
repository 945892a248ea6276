#pragma once

#include "bounds/part.hpp"

namespace cooker {

/// Fills in each meshlet's `rows`, and the cone of its `any_pose`, by the method that the options name.
void bound_meshlets(const Context& context, const Part& part, std::span<CookedMeshlet> meshlets);

}  // namespace cooker
