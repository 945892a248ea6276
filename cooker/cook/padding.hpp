// Room for what an engine draws beyond the vertices: outlines, cloth, displacement in a shader.
#pragma once

#include <span>

#include "bounds/mesh_job.hpp"
#include "cook/cooked.hpp"

namespace cooker {

/// Sets each job's padding: the distance in mesh space that is at least `padding` in the scene, under each of its
/// joints at rest.
void set_mesh_padding(const Scene& scene, double padding, std::span<MeshJob> jobs);

/// Grows the clip boxes, the blend boxes and the meshlets' rows. `bound_mesh` has padded the rest.
void pad_rows(std::span<const MeshJob> jobs, Cooked& cooked);

}  // namespace cooker
