#pragma once

#include "bounds/clip/group.hpp"
#include "bounds/mesh_job.hpp"
#include "scene/progress.hpp"

namespace cooker {

/// For each of the job's meshlets, a bound per row. Progress is counted in meshlets times slices.
std::vector<std::vector<CookedBound>> meshlet_rows(const CookInputs& inputs, const MeshJob& job, MeshletMethod* method,
                                                   StageProgress& progress);

}  // namespace cooker
