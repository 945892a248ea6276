// The resources that the shaders here share: one mesh, its instances and one view. Copy and change it to fit an engine.
#include "boundsmith.glsl"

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

// A dispatch covers these meshlets along X, and the instances along Y.
layout(push_constant) uniform Batch {
  uint first_meshlet;
  uint meshlet_count;
  uint mesh_flags;
  uint row_length;  // How many meshlets the whole mesh has.
  uint row_count;
} batch;

mat4x3 bsm_matrix(uint instance, uint joint) { return mat4x3(palettes[instances[instance].first_matrix + joint]); }

bool bsm_is_visible(uint index, uint instance, bool test_frustum, bool test_cone) {
  BsmMeshlet meshlet = meshlets[index];
  uint row = instances[instance].row;
  bool any_pose = row >= batch.row_count;
  uint bound = any_pose ? any_pose_bounds[index] : meshlet_bounds[row * batch.row_length + index];
  mat4x3 principal = bsm_matrix(instance, meshlet.joint);
  if (test_frustum) {
    float reach = 0;
    for (uint i = influence_starts[index]; any_pose && i < influence_starts[index + 1]; ++i)
      reach += bsm_reach(influences[i], bsm_matrix(instance, influences[i].joint), principal);
    for (uint p = 0; p < view.plane_count; ++p) {
      if (bsm_is_outside(meshlet, bound, principal, reach, view.planes[p])) return false;
    }
  }
  float winding = instances[instance].winding;
  if (!test_cone || winding == 0 || (batch.mesh_flags & BSM_DOUBLE_SIDED) != 0) return true;
  return !bsm_faces_away(meshlet, bound, principal, view.eye, winding);
}
