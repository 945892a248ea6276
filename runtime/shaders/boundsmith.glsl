// The cooked layouts, for std430 buffers, and the meshlet tests. It declares no resources, and includes nothing.
// boundsmith.hlsl compiles it as HLSL, so it keeps to what the languages share: no matrix products, for one.
//
// A mat4x3 is an entry of the palette: the images of the three axes, then of the origin. Each test is true only if the
// meshlet cannot be seen. schemas/bounds.fbs says what each field promises, and runtime/src/meshlet_tests-inl.hpp and
// meshlet_live-inl.hpp are the same on the CPU. Below, u is 2^-24.
#ifndef BOUNDSMITH_GLSL
#define BOUNDSMITH_GLSL

#ifndef BSM_HLSL
#define BSM_CONSTANT const
uint bsm_bits(float value) { return floatBitsToUint(value); }
float bsm_low_half(uint bits) { return unpackHalf2x16(bits).x; }
#endif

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

BSM_CONSTANT uint BSM_ROW_ANY_POSE = 0xFFFFFFFFu;
BSM_CONSTANT uint BSM_DOUBLE_SIDED = 1u;

// 2^-18, four times what the CPU allows: Vulkan lets a sum or a product round either way, and a root or a division err
// by several units in the last place.
BSM_CONSTANT float BSM_ROUNDING = 1.0 / 262144.0;
// More than a sum of squares can lose by being flushed to zero.
BSM_CONSTANT float BSM_UNDERFLOW = 1e-36;
// Below this, a matrix's determinant does not overflow.
BSM_CONSTANT float BSM_TOO_LARGE = 1e12;

// A MeshletBound is one uint.
bool bsm_is_unbounded(uint bound) { return (bound & 0xFFFFu) >= 0x7C00u || (bound & 0xFFFFu) < 0x3C00u; }
float bsm_radius_factor(uint bound) { return bsm_low_half(bound); }
bool bsm_has_cone(uint bound) { return (bound >> 16) != 0xFFFFu; }
float bsm_cone_sine(uint bound) { return bsm_has_cone(bound) ? float(bound >> 16) / 65535.0 : 1.0; }

// An entry of meshlet_triangles, as indices into the meshlet's vertices.
uvec3 bsm_corners(uint corners) { return uvec3(corners, corners >> 8, corners >> 16) & 0xFFu; }

// False for what is too large, infinite or NaN. A driver may assume that floats are none of those, so this reads bits.
bool bsm_is_usable(float value) { return (bsm_bits(value) & 0x7FFFFFFFu) < bsm_bits(BSM_TOO_LARGE); }
bool bsm_is_usable(vec3 v) { return bsm_is_usable(v.x) && bsm_is_usable(v.y) && bsm_is_usable(v.z); }
bool bsm_is_usable(mat4x3 m) {
  return bsm_is_usable(m[0]) && bsm_is_usable(m[1]) && bsm_is_usable(m[2]) && bsm_is_usable(m[3]);
}

float bsm_magnitude(vec3 v) { return abs(v.x) + abs(v.y) + abs(v.z); }
float bsm_largest(vec3 v) { return max(v.x, max(v.y, v.z)); }
vec3 bsm_apply_linear(mat4x3 m, vec3 v) { return m[0] * v.x + m[1] * v.y + m[2] * v.z; }

// At least the square of the linear part's largest singular value: by Gershgorin no eigenvalue of L^T L exceeds its
// largest absolute row sum. The longest column would be too small under shear.
float bsm_stretch_squared(mat4x3 m) {
  vec3 squares = vec3(dot(m[0], m[0]), dot(m[1], m[1]), dot(m[2], m[2]));
  vec3 products = abs(vec3(dot(m[0], m[1]), dot(m[1], m[2]), dot(m[2], m[0])));
  return bsm_largest(squares + products + products.zxy) + BSM_UNDERFLOW;
}

// Bounds the rounding of any sum of products of `m` with a point of this magnitude.
float bsm_slack(mat4x3 m, float magnitude) {
  return BSM_ROUNDING * (bsm_magnitude(abs(m[0]) + abs(m[1]) + abs(m[2])) * magnitude + bsm_magnitude(m[3]));
}

// A meshlet in one pose, ready for the tests. bsm_pose makes one, and so does bsm_live_end in live.glsl.
struct BsmPosed {
  bool bounded;   // If not, the rest means nothing.
  mat4x3 frame;   // From the meshlet's own space to the world. F is its linear part.
  float stretch;  // At least F's largest singular value.
  float volume;   // |det F|.
  // Every vertex is within `margin` of the ellipsoid that F makes of a ball of `radius`, around `center` in the world.
  vec3 center;
  float radius, margin;
  // In the meshlet's own space. A sine of 1 means that there is no cone.
  vec3 cone_axis;
  float cone_sine;
  // How far a face's unit tangents may be from where F puts them: in the world, and in the meshlet's own space.
  float twist, morph_twist;
};

// A ball of the frame's own space, which vertices leave by at most `pull` in the world. It has no cone yet.
BsmPosed bsm_place(mat4x3 frame, vec3 center, float radius, float pull) {
  BsmPosed posed;
  posed.bounded = bsm_is_usable(frame) && bsm_is_usable(pull);
  posed.frame = frame;
  posed.stretch = sqrt(bsm_stretch_squared(frame));
  posed.volume = abs(dot(frame[0], cross(frame[1], frame[2])));
  posed.center = bsm_apply_linear(frame, center) + frame[3];
  posed.radius = radius;
  // The rounding of the centre, of the radius and of a distance from a plane is in proportion to this.
  float size = posed.stretch * (bsm_magnitude(center) + radius) + bsm_magnitude(frame[3]) + pull;
  posed.margin = pull + 2.0 * BSM_ROUNDING * size;
  posed.cone_axis = vec3(0, 0, 1);
  posed.cone_sine = 1.0;
  posed.twist = 0.0;
  posed.morph_twist = 0.0;
  return posed;
}

// How far one other joint can pull a vertex from where the principal joint would put it. For BSM_ROW_ANY_POSE without
// the live bound.
float bsm_pull(BsmInfluence influence, mat4x3 other, mat4x3 principal) {
  if (!bsm_is_usable(other)) return BSM_TOO_LARGE;
  mat4x3 difference = other - principal;
  vec3 center = vec3(influence.x, influence.y, influence.z);
  vec3 moved = bsm_apply_linear(difference, center) + difference[3];
  float farthest = sqrt(dot(moved, moved) + BSM_UNDERFLOW) + sqrt(bsm_stretch_squared(difference)) * influence.radius;
  return influence.max_weight * (farthest + 2.0 * bsm_slack(difference, bsm_magnitude(center) + influence.radius));
}

// A meshlet that follows its principal joint. With an entry of meshlet_bounds `pull` is zero. With one of
// any_pose_bounds it is the sum of bsm_pull over the meshlet's influences.
BsmPosed bsm_pose(BsmMeshlet meshlet, uint bound, mat4x3 principal, float pull) {
  BsmPosed posed = bsm_place(principal, meshlet.center, meshlet.radius * bsm_radius_factor(bound), pull);
  posed.bounded = posed.bounded && !bsm_is_unbounded(bound);
  posed.cone_axis = meshlet.cone_axis;
  posed.cone_sine = bsm_cone_sine(bound);
  return posed;
}

// `plane` has a unit normal, and its inside is where dot(plane, vec4(point, 1)) >= 0.
bool bsm_is_outside(BsmPosed posed, vec4 plane) {
  // The sphere around the ellipsoid is loose only under an uneven scale. Along a unit normal n the ellipsoid itself
  // extends by |F^T n| times the radius.
  float stretch = posed.stretch;
  if (stretch * stretch * stretch > 1.5 * posed.volume) {
    vec3 moved = vec3(dot(posed.frame[0], plane.xyz), dot(posed.frame[1], plane.xyz), dot(posed.frame[2], plane.xyz));
    stretch = sqrt(dot(moved, moved) + BSM_UNDERFLOW);
  }
  float farthest = dot(plane.xyz, posed.center) + plane.w + stretch * posed.radius + posed.margin;
  return posed.bounded && farthest < -BSM_ROUNDING * abs(plane.w);
}

// `eye` is the camera's position with w = 1 or, for an orthographic view, minus its forward vector with w = 0.
// `winding` is 1 for FrontFace::kAlongNormal and -1 for kAgainstNormal; a mirrored view negates it.
// Never call this for a double-sided mesh.
//
// The test is made in the meshlet's own space, which is exact under any scale or shear. There, let d lead from the eye
// to the centre, at an angle phi to the cone's axis, and let A be the cone's angle. A normal is within A + asin(tilt)
// of the axis, and the ray to a vertex within asin(radius / |d|) of d. Since sin(asin a + asin b) <= a + b, the two are
// less than a right angle apart if |d| cos(phi + A) > radius + tilt |d|.
bool bsm_faces_away(BsmPosed posed, vec4 eye, float winding) {
  const float least_volume = 3e-22, least_margin = 1e-15;  // Below these, products underflow.
  if (!posed.bounded || posed.cone_sine >= 1.0 || posed.volume < least_volume || !(eye.w >= 0.0)) return false;

  // Cramer's rule. A mirroring frame turns every normal round, so the determinant's sign is left out.
  mat4x3 f = posed.frame;
  vec3 ray = posed.center * eye.w - eye.xyz;
  vec3 d = vec3(dot(cross(f[1], f[2]), ray), dot(cross(f[2], f[0]), ray), dot(cross(f[0], f[1]), ray)) / posed.volume;
  float squared = dot(d, d);
  float along = winding * dot(d, posed.cone_axis);
  float across_squared = squared * (1.0 + 2.0 * BSM_ROUNDING) - along * along;

  // F^-1 lengthens nothing by more than this, since the determinant is the product of the singular values.
  float shrink = posed.stretch * posed.stretch / posed.volume;
  // Cramer's rule errs by under 256 u of |d|, times shrink * stretch. Near a singular frame that alone fails the test.
  float tilt = shrink * (4.0 * BSM_ROUNDING * posed.stretch + posed.twist) + posed.morph_twist;
  float radius = (shrink * posed.margin + posed.radius) * eye.w;

  // |d| cos(phi + A) = along cos A - across sin A, and the last term is compared squared.
  float sine = posed.cone_sine;
  float margin = along * sqrt((1.0 - sine) * (1.0 + sine)) - tilt * sqrt(squared) - radius;
  return bsm_is_usable(d) && margin > least_margin && margin * margin > sine * sine * across_squared;
}

// The same tests in one step, for a meshlet that follows its principal joint.
bool bsm_is_outside(BsmMeshlet meshlet, uint bound, mat4x3 principal, float pull, vec4 plane) {
  return bsm_is_outside(bsm_pose(meshlet, bound, principal, pull), plane);
}

bool bsm_faces_away(BsmMeshlet meshlet, uint bound, mat4x3 principal, vec4 eye, float winding) {
  return bsm_faces_away(bsm_pose(meshlet, bound, principal, 0.0), eye, winding);
}

// Release 1.0's name for bsm_pull.
float bsm_reach(BsmInfluence influence, mat4x3 other, mat4x3 principal) {
  return bsm_pull(influence, other, principal);
}

#endif
