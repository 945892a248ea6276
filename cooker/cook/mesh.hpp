#pragma once

#include <span>

#include "bounds/mesh_job.hpp"
#include "cook/cooked.hpp"
#include "scene/progress.hpp"

namespace cooker {

/// Runs each method on one mesh, and puts their results together in `mesh` and in the rows of the job's instances. The
/// meshlets' vertices and triangles are moved out of the job.
void bound_mesh(const CookInputs& inputs, MeshJob& job, CookedMesh& mesh, std::span<CookedInstance> instances,
                StageProgress& progress);

}  // namespace cooker
