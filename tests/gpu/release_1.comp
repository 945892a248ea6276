// An engine's own culling shader, written against release 1.0's files. It must keep working as it is.
#version 450
#extension GL_GOOGLE_include_directive : require
#include "batch.glsl"

layout(local_size_x = 64) in;

layout(std430, binding = 9) buffer Draws {
  uint draw_count;
  uint draws[][5];
};

bool is_culled(uint index, uint instance) {
  BsmMeshlet meshlet = meshlets[index];
  uint row = instances[instance].row;
  bool any_pose = row == BSM_ROW_ANY_POSE || row >= batch.row_count;
  uint bound = any_pose ? any_pose_bounds[index] : meshlet_bounds[row * batch.row_length + index];
  if (bsm_is_unbounded(bound)) return false;
  mat4x3 principal = bsm_matrix(instance, meshlet.joint);
  float reach = 0;
  for (uint i = influence_starts[index]; any_pose && i < influence_starts[index + 1]; ++i)
    reach += bsm_reach(influences[i], bsm_matrix(instance, influences[i].joint), principal);
  for (uint p = 0; p < view.plane_count; ++p) {
    if (bsm_is_outside(meshlet, bound, principal, reach, view.planes[p])) return true;
  }
  float winding = instances[instance].winding;
  if (winding == 0 || (batch.mesh_flags & BSM_DOUBLE_SIDED) != 0 || !bsm_has_cone(bound)) return false;
  return bsm_faces_away(meshlet, bound, principal, view.eye, winding);
}

void main() {
  uint index = batch.first_meshlet + gl_GlobalInvocationID.x, instance = gl_GlobalInvocationID.y;
  if (gl_GlobalInvocationID.x >= batch.meshlet_count || is_culled(index, instance)) return;
  BsmMeshletRange range = meshlet_ranges[index];
  draws[atomicAdd(draw_count, 1)] = uint[5](3 * range.triangle_count, 1, 3 * range.first_triangle, 0, instance);
}
