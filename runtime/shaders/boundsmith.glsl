// The cooked layouts, for std430 buffers, and the meshlet tests. It declares no resources.
//
// A mat4x3 is an entry of the palette. Each test is true only if the meshlet cannot be seen. A NaN makes it false, as far
// as the driver keeps NaNs. schemas/bounds.fbs says what each field promises.
#ifndef BOUNDSMITH_GLSL
#define BOUNDSMITH_GLSL

struct BsmJointBox {
  vec3 center;
  uint joint;
  vec3 half_size;
  uint reserved;
};

struct BsmMeshlet {
  vec3 center;
  float radius;
  vec3 cone_axis;
  uint joint;
};

struct BsmMeshletRange {
  uint first_vertex, vertex_count, first_triangle, triangle_count;
};

// A vec3 would pad its 24 bytes to 32.
struct BsmInfluence {
  float x, y, z, radius;
  uint joint;
  float max_weight;
};

const uint BSM_ROW_ANY_POSE = 0xFFFFFFFFu;
const uint BSM_DOUBLE_SIDED = 1u;

// 2^-18, four times what the CPU allows: Vulkan lets a root or a division err by several units in the last place.
const float BSM_ROUNDING = 1.0 / 262144.0;

// A MeshletBound is one uint.
bool bsm_is_unbounded(uint bound) { return (bound & 0xFFFFu) >= 0x7C00u || (bound & 0xFFFFu) < 0x3C00u; }
float bsm_radius_factor(uint bound) { return unpackHalf2x16(bound).x; }
bool bsm_has_cone(uint bound) { return bound >> 16 != 0xFFFFu; }
float bsm_cone_sine(uint bound) { return unpackUnorm2x16(bound).y; }

// An entry of meshlet_triangles, as indices into the meshlet's vertices.
uvec3 bsm_corners(uint triangle) { return uvec3(triangle, triangle >> 8, triangle >> 16) & 0xFFu; }

float bsm_magnitude(vec3 v) { return dot(abs(v), vec3(1)); }

// Bounds the rounding of any sum of products of `m` with a point of this magnitude.
float bsm_slack(mat4x3 m, float magnitude) {
  return BSM_ROUNDING * (bsm_magnitude(abs(m[0]) + abs(m[1]) + abs(m[2])) * magnitude + bsm_magnitude(m[3]));
}

// How far one other joint can pull a vertex from where the principal joint would put it. For BSM_ROW_ANY_POSE.
float bsm_reach(BsmInfluence influence, mat4x3 other, mat4x3 principal) {
  mat4x3 difference = other - principal;
  vec3 center = vec3(influence.x, influence.y, influence.z);
  // Gershgorin's bound on the largest singular value.
  mat3 gram = transpose(mat3(difference)) * mat3(difference);
  vec3 sums = abs(gram[0]) + abs(gram[1]) + abs(gram[2]);
  float stretch = sqrt(max(sums.x, max(sums.y, sums.z)));
  return influence.max_weight * (length(difference * vec4(center, 1)) + stretch * influence.radius +
                                 2.0 * bsm_slack(difference, bsm_magnitude(center) + influence.radius));
}

// `plane` has a unit normal, and its inside is where dot(plane, vec4(point, 1)) >= 0. `reach` is zero, or for
// BSM_ROW_ANY_POSE the sum of bsm_reach over the meshlet's influences. The plane moves into mesh space, which is exact
// under any scale or shear.
bool bsm_is_outside(BsmMeshlet meshlet, uint bound, mat4x3 principal, float reach, vec4 plane) {
  if (bsm_is_unbounded(bound)) return false;
  float radius = meshlet.radius * bsm_radius_factor(bound);
  vec4 moved = plane.xyz * principal;
  float farthest = dot(moved.xyz, meshlet.center) + moved.w + plane.w + length(moved.xyz) * radius + reach;
  return farthest < -bsm_slack(principal, bsm_magnitude(meshlet.center) + radius) - BSM_ROUNDING * abs(plane.w);
}

// `eye` is the camera's position with w = 1 or, for an orthographic view, minus its forward vector with w = 0.
// `winding` is 1 for FrontFace::kAlongNormal and -1 for kAgainstNormal; a mirrored view negates it.
// Never call this for a double-sided mesh.
bool bsm_faces_away(BsmMeshlet meshlet, uint bound, mat4x3 principal, vec4 eye, float winding) {
  if (bsm_is_unbounded(bound) || !bsm_has_cone(bound) || !(eye.w >= 0)) return false;
  mat3 cofactors =
      mat3(cross(principal[1], principal[2]), cross(principal[2], principal[0]), cross(principal[0], principal[1]));
  float volume = dot(cofactors[0], principal[0]);
  float squares = dot(principal[0], principal[0]) + dot(principal[1], principal[1]) + dot(principal[2], principal[2]);
  float cube = squares * sqrt(squares);
  if (!(abs(volume) * 1e4 > cube)) return false;  // Nearly singular.

  // Cramer's rule errs by a few roundings of the result, times cube / |volume|.
  vec3 local_eye = (eye.xyz - eye.w * principal[3]) * cofactors / volume;
  float radius = meshlet.radius * bsm_radius_factor(bound);
  float slack = BSM_ROUNDING * (bsm_magnitude(local_eye) * cube / abs(volume) +
                                (bsm_magnitude(meshlet.center) + radius) * eye.w);
  vec3 d = meshlet.center * eye.w - local_eye;
  return winding * sign(volume) * dot(d, meshlet.cone_axis) - radius * eye.w - slack > bsm_cone_sine(bound) * length(d);
}

#endif
