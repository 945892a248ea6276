// The resources that the shaders here share: one mesh, its instances and one view. Copy and change it to fit an engine.
// Define BSM_LIVE for the live bound, which takes four more bindings and one more push constant.
#ifndef BSM_HLSL  // batch.hlsl has resources of its own, and shares the functions after these.
#include "boundsmith.glsl"
#ifdef BSM_LIVE
#include "live.glsl"
#endif

const uint BSM_MAX_PLANES = 8;

struct BsmInstance {
  uint first_matrix;  // Where its palette starts.
  uint row;           // A row that the file lacks counts as BSM_ROW_ANY_POSE.
  float winding;      // As bsm_faces_away takes it. Zero: no cone test.
};

// The mesh's arrays, just as the runtime gives them.
layout(std430, binding = 0) readonly buffer Meshlets { BsmMeshlet meshlets[]; };
layout(std430, binding = 1) readonly buffer MeshletRanges { BsmMeshletRange meshlet_ranges[]; };
layout(std430, binding = 2) readonly buffer MeshletBounds { uint meshlet_bounds[]; };
layout(std430, binding = 3) readonly buffer AnyPoseBounds { uint any_pose_bounds[]; };
layout(std430, binding = 4) readonly buffer InfluenceStarts { uint influence_starts[]; };
layout(std430, binding = 5) readonly buffer Influences { BsmInfluence influences[]; };

layout(std430, binding = 6) readonly buffer Instances { BsmInstance instances[]; };
layout(std430, binding = 7) readonly buffer Palettes { mat4 palettes[]; };

layout(std430, binding = 8) readonly buffer View {
  mat4 clip_from_world;
  vec4 planes[BSM_MAX_PLANES];  // With unit normals, as make_frustum gives them.
  vec4 eye;
  uint plane_count;
} view;

#ifdef BSM_LIVE
layout(std430, binding = 13) readonly buffer LiveMeshlets { BsmLiveMeshlet live_meshlets[]; };
layout(std430, binding = 14) readonly buffer LiveTerms { BsmLiveTerm live_terms[]; };
layout(std430, binding = 15) readonly buffer LiveLinks { BsmLiveLink live_links[]; };
layout(std430, binding = 16) readonly buffer LiveJoints { BsmLiveJoint live_joints[]; };
#endif

// A dispatch covers these meshlets along X, and the instances along Y.
layout(push_constant) uniform Batch {
  uint first_meshlet;
  uint meshlet_count;
  uint mesh_flags;
  uint row_length;  // How many meshlets the whole mesh has.
  uint row_count;
#ifdef BSM_LIVE
  uint live_count;  // How many live meshlets the whole mesh has. With none, its influences stand in.
#endif
} batch;

mat4x3 bsm_matrix(uint instance, uint joint) { return mat4x3(palettes[instances[instance].first_matrix + joint]); }
#endif

#ifdef BSM_LIVE
BsmPosed bsm_pose_live(uint index, uint instance) {
  BsmLiveMeshlet meshlet = live_meshlets[index];
  BsmLiveJoint root = live_joints[meshlet.joint];
  BsmLiveSum sum = bsm_live_begin(root, bsm_matrix(instance, root.joint));
  for (uint i = 0; i < meshlet.term_count; ++i) {
    BsmLiveTerm term = live_terms[meshlet.first_term + i];
    BsmLiveJoint from = live_joints[live_links[term.link].from];
    BsmLiveJoint to = live_joints[live_links[term.link].to];
    bsm_live_add(sum, term, from, bsm_matrix(instance, from.joint), to, bsm_matrix(instance, to.joint));
  }
  return bsm_live_end(sum, meshlet);
}
#endif

// By the instance's row, or else by the best any-pose bound that there is.
BsmPosed bsm_pose_meshlet(uint index, uint instance) {
  uint row = instances[instance].row;
  bool any_pose = row >= batch.row_count;
#ifdef BSM_LIVE
  if (any_pose && batch.live_count > 0) return bsm_pose_live(index, instance);
#endif
  BsmMeshlet meshlet = meshlets[index];
  uint bound;
  float pull = 0.0;
  if (any_pose) {
    bound = any_pose_bounds[index];
    for (uint i = influence_starts[index]; i < influence_starts[index + 1]; ++i)
      pull += bsm_pull(influences[i], bsm_matrix(instance, influences[i].joint), bsm_matrix(instance, meshlet.joint));
  } else {
    bound = meshlet_bounds[row * batch.row_length + index];
  }
  return bsm_pose(meshlet, bound, bsm_matrix(instance, meshlet.joint), pull);
}

bool bsm_is_visible(uint index, uint instance, bool test_frustum, bool test_cone) {
  BsmPosed posed = bsm_pose_meshlet(index, instance);
  for (uint p = 0; test_frustum && p < view.plane_count; ++p) {
    if (bsm_is_outside(posed, view.planes[p])) return false;
  }
  float winding = instances[instance].winding;
  if (!test_cone || winding == 0 || (batch.mesh_flags & BSM_DOUBLE_SIDED) != 0) return true;
  return !bsm_faces_away(posed, view.eye, winding);
}
