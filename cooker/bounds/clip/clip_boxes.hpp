#pragma once

#include "bounds/mesh_job.hpp"

namespace cooker {

/// For each of the job's nodes, a box per row. Both methods use chords for this: the paper has no such box.
std::vector<std::vector<CookedBox>> clip_boxes(const CookInputs& inputs, const MeshJob& job);

}  // namespace cooker
