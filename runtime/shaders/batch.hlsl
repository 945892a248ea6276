// The resources of batch.glsl, with the same numbers and bytes, and then its functions.
#include "boundsmith.hlsl"

static const uint BSM_MAX_PLANES = 8;

struct BsmInstance {
  uint first_matrix;
  uint row;
  float winding;
};

// Four vectors, so that no compiler's packing of matrices has a say.
struct BsmMatrix {
  float4 x, y, z, origin;
};

struct BsmView {
  BsmMatrix clip_from_world;
  float4 planes[BSM_MAX_PLANES];
  float4 eye;
  uint plane_count;
};

struct BsmBatch {
  uint first_meshlet;
  uint meshlet_count;
  uint mesh_flags;
  uint row_length;
  uint row_count;
#ifdef BSM_LIVE
  uint live_count;
#endif
};

StructuredBuffer<BsmMeshlet> meshlets : register(t0);
StructuredBuffer<BsmMeshletRange> meshlet_ranges : register(t1);
StructuredBuffer<uint> meshlet_bounds : register(t2);
StructuredBuffer<uint> any_pose_bounds : register(t3);
StructuredBuffer<uint> influence_starts : register(t4);
StructuredBuffer<BsmInfluence> influences : register(t5);
StructuredBuffer<BsmInstance> instances : register(t6);
StructuredBuffer<BsmMatrix> palettes : register(t7);
StructuredBuffer<BsmView> views : register(t8);  // There is one.

#ifdef BSM_LIVE
StructuredBuffer<BsmLiveMeshlet> live_meshlets : register(t13);
StructuredBuffer<BsmLiveTerm> live_terms : register(t14);
StructuredBuffer<BsmLiveLink> live_links : register(t15);
StructuredBuffer<BsmLiveJoint> live_joints : register(t16);
#endif

[[vk::push_constant]] ConstantBuffer<BsmBatch> batch;

float4x3 bsm_matrix(uint instance, uint joint) {
  BsmMatrix entry = palettes[instances[instance].first_matrix + joint];
  return float4x3(entry.x.xyz, entry.y.xyz, entry.z.xyz, entry.origin.xyz);
}

#define view views[0]
#include "batch.glsl"
#undef view
