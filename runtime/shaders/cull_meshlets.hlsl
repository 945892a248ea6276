// cull_meshlets.comp in HLSL: a compute shader whose entry point is `main`.
#include "batch.hlsl"

// A count, which must be zero at first, and then room for a draw of every meshlet of every instance. A draw is a
// VkDrawIndexedIndirectCommand, or equally a D3D12_DRAW_INDEXED_ARGUMENTS.
RWByteAddressBuffer draws : register(u9);
static const uint COUNT_BYTES = 4, DRAW_BYTES = 20;

[numthreads(64, 1, 1)]
void main(uint3 thread : SV_DispatchThreadID) {
  // Two statements, since HLSL before 2021 evaluates both sides of an ||.
  if (thread.x >= batch.meshlet_count) return;
  uint index = batch.first_meshlet + thread.x, instance = thread.y;
  if (!bsm_is_visible(index, instance, true, true)) return;

  uint slot;
  draws.InterlockedAdd(0u, 1u, slot);
  uint address = COUNT_BYTES + slot * DRAW_BYTES;
  BsmMeshletRange range = meshlet_ranges[index];
  draws.Store4(address, uint4(3 * range.triangle_count, 1, 3 * range.first_triangle, 0));
  draws.Store(address + 16, instance);
}
