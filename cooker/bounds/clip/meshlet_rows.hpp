#pragma once

#include "bounds/clip/group.hpp"
#include "bounds/mesh_job.hpp"

namespace cooker {

/// For each of the job's meshlets, a bound per row.
std::vector<std::vector<CookedBound>> meshlet_rows(const CookInputs& inputs, const MeshJob& job, MeshletMethod* method);

}  // namespace cooker
