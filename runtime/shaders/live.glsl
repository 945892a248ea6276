// The live bound: a sphere and a cone for a meshlet, from any palette. It declares no resources. Like boundsmith.glsl,
// which must come first, it is also HLSL. cooker/bounds/any_pose/live_meshlet.cpp has the proof.
//
// Call bsm_live_begin with the meshlet's joint, bsm_live_add for each of its terms, and bsm_live_end. batch.glsl shows
// how. The result holds for morph weights in the cooked range only.
#ifndef BOUNDSMITH_LIVE_GLSL
#define BOUNDSMITH_LIVE_GLSL

// 64 bytes.
struct BsmLiveMeshlet {
  vec3 center;
  float radius;
  vec3 cone_axis;
  float cone_sine;
  float rim_share, core_depth;
  float pull_rounding, twist_rounding;
  float morph_twist;
  uint joint;  // Among the live joints.
  uint first_term, term_count;
};

// The rest have no vectors, which would pad them.
struct BsmLinkForm {
  float xx, yy, zz, tt, xy, yz, zt, tx, xz, yt;
};

// 88 bytes.
struct BsmLiveTerm {
  BsmLinkForm twist, pull;
  uint link;
  float weight;
};

// 8 bytes.
struct BsmLiveLink {
  uint from, to;  // Among the live joints.
};

// 52 bytes.
struct BsmLiveJoint {
  float rows[12];  // Of mesh_from_typical.
  uint joint;      // In the palette.
};

// What a meshlet's terms add up to.
struct BsmLiveSum {
  bool usable;            // Whether every palette entry so far was.
  vec3 origin;            // Taken off every joint, so that links are as precise far from the world's origin as near it.
  mat4x3 frame;           // Without that origin.
  float largest_entry;    // Of the posed joints, whose rounding is in proportion to it.
  float stretch_squared;  // The largest of the links' joints.
  vec2 squares;           // Twist and pull, squared.
  vec2 diagonals;         // The parts of those that cannot cancel.
};

// J = P * mesh_from_typical, less the sum's origin. `entry` is P, the palette's entry for joint.joint.
mat4x3 bsm_live_pose(inout BsmLiveSum sum, BsmLiveJoint joint, mat4x3 entry) {
  precise vec3 shift = entry[3] - sum.origin;  // No compiler may put this off until after the other additions.
  vec3 x = bsm_apply_linear(entry, vec3(joint.rows[0], joint.rows[4], joint.rows[8]));
  vec3 y = bsm_apply_linear(entry, vec3(joint.rows[1], joint.rows[5], joint.rows[9]));
  vec3 z = bsm_apply_linear(entry, vec3(joint.rows[2], joint.rows[6], joint.rows[10]));
  vec3 t = bsm_apply_linear(entry, vec3(joint.rows[3], joint.rows[7], joint.rows[11])) + shift;
  sum.usable = sum.usable && bsm_is_usable(entry);
  sum.largest_entry = max(sum.largest_entry, bsm_largest(max(max(abs(x), abs(y)), max(abs(z), abs(t)))));
  return mat4x3(x, y, z, t);
}

// `root` is live_joints[meshlet.joint], and `entry` the palette's entry for root.joint.
BsmLiveSum bsm_live_begin(BsmLiveJoint root, mat4x3 entry) {
  BsmLiveSum sum;
  sum.usable = true;
  sum.origin = entry[3];
  sum.frame = entry;
  sum.largest_entry = 0.0;
  sum.stretch_squared = 0.0;
  sum.squares = vec2(0, 0);
  sum.diagonals = vec2(0, 0);
  mat4x3 posed = bsm_live_pose(sum, root, entry);
  sum.frame = posed;
  return sum;
}

// The two parts of a form's value for the link `d`.
float bsm_form_diagonal(BsmLinkForm form, mat4x3 d) {
  return form.xx * dot(d[0], d[0]) + form.yy * dot(d[1], d[1]) + form.zz * dot(d[2], d[2]) + form.tt * dot(d[3], d[3]);
}

float bsm_form_products(BsmLinkForm form, mat4x3 d) {
  return form.xy * dot(d[0], d[1]) + form.yz * dot(d[1], d[2]) + form.zt * dot(d[2], d[3]) +
         form.tx * dot(d[3], d[0]) + form.xz * dot(d[0], d[2]) + form.yt * dot(d[1], d[3]);
}

// `from` and `to` are the live joints of live_links[term.link], each with its entry of the palette.
void bsm_live_add(inout BsmLiveSum sum, BsmLiveTerm term, BsmLiveJoint from, mat4x3 from_entry, BsmLiveJoint to,
                  mat4x3 to_entry) {
  mat4x3 posed_from = bsm_live_pose(sum, from, from_entry);
  mat4x3 posed_to = bsm_live_pose(sum, to, to_entry);
  mat4x3 link = posed_to - posed_from;
  sum.frame += link * term.weight;
  sum.stretch_squared = max(sum.stretch_squared, max(bsm_stretch_squared(posed_from), bsm_stretch_squared(posed_to)));
  vec2 diagonals = vec2(bsm_form_diagonal(term.twist, link), bsm_form_diagonal(term.pull, link));
  sum.diagonals += diagonals;
  sum.squares += diagonals + vec2(bsm_form_products(term.twist, link), bsm_form_products(term.pull, link));
}

BsmPosed bsm_live_end(BsmLiveSum sum, BsmLiveMeshlet meshlet) {
  // The forms allow for the CPU's order of addition. In any order, each product of k terms passes through at most
  // 10 k + 4 operations that err by 2 u, and their magnitudes add up to at most four times the diagonals. That is
  // (80 k + 32) u of the diagonals, and this adds 128 k u.
  vec2 squares = sum.squares + sum.diagonals * (2.0 * BSM_ROUNDING * float(meshlet.term_count));
  vec2 roots = sqrt(abs(squares)) * (1.0 + BSM_ROUNDING);
  // As everywhere, four times the CPU's allowance. The constant covers underflow.
  float rounding_unit = 4.0 * (sum.largest_entry + 1.5e-11);

  mat4x3 frame = mat4x3(sum.frame[0], sum.frame[1], sum.frame[2], sum.frame[3] + sum.origin);
  float stretch = sqrt(max(sum.stretch_squared, bsm_stretch_squared(frame)));
  float beyond_radius = max(meshlet.rim_share * roots.y, roots.y - stretch * meshlet.core_depth);
  float pull = beyond_radius + meshlet.pull_rounding * rounding_unit;
  float radius = meshlet.radius;
  if (meshlet.term_count > 0u) {
    // The radius of a meshlet with terms is no ball in F's space, so it joins the pull.
    pull += stretch * radius;
    radius = 0.0;
  }

  BsmPosed posed = bsm_place(frame, meshlet.center, radius, pull);
  posed.bounded = posed.bounded && sum.usable && bsm_is_usable(sum.largest_entry) && bsm_is_usable(roots.y);
  posed.twist = roots.x + meshlet.twist_rounding * rounding_unit;
  posed.morph_twist = meshlet.morph_twist;
  posed.cone_axis = meshlet.cone_axis;
  posed.cone_sine = bsm_is_usable(posed.twist) && bsm_is_usable(posed.morph_twist) ? meshlet.cone_sine : 1.0;
  return posed;
}

#endif
