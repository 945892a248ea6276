// Appends a draw for each meshlet of each instance that may be visible, for vkCmdDrawIndexedIndirectCount.
// The index buffer holds three source vertex indices for each entry of meshlet_triangles. Zero draw_count first.
#version 450
#extension GL_GOOGLE_include_directive : require
#include "batch.glsl"

layout(local_size_x = 64) in;

struct DrawIndexedIndirect {
  uint index_count, instance_count, first_index, vertex_offset, first_instance;
};

// It needs room for every meshlet of every instance.
layout(std430, binding = 9) buffer Draws {
  uint draw_count;
  DrawIndexedIndirect draws[];
};

void main() {
  uint index = batch.first_meshlet + gl_GlobalInvocationID.x, instance = gl_GlobalInvocationID.y;
  if (gl_GlobalInvocationID.x >= batch.meshlet_count || !bsm_is_visible(index, instance, true, true)) return;
  BsmMeshletRange range = meshlet_ranges[index];
  draws[atomicAdd(draw_count, 1)] =
      DrawIndexedIndirect(3 * range.triangle_count, 1, 3 * range.first_triangle, 0, instance);
}
