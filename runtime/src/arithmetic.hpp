// Vector arithmetic, and the one constant that makes it round outward.
#pragma once

#include "strict_float.hpp"

#include <algorithm>

#include <boundsmith/bounds.hpp>

namespace boundsmith::detail {

// A float operation errs by at most 2^-24 of its result, so a sum of products, evaluated in chains of under 16
// operations, errs by less than this share of the sum of its terms' magnitudes. Every test gives way by that much.
inline constexpr float kRounding = 0x1p-20F;

inline Vec3 xyz(const Vec4& v) { return {v.x, v.y, v.z}; }
inline Vec3 add(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec3 sub(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vec3 scale(const Vec3& v, float s) { return {v.x * s, v.y * s, v.z * s}; }
inline Vec3 abs(const Vec3& v) { return {absolute(v.x), absolute(v.y), absolute(v.z)}; }
inline float dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline float magnitude(const Vec3& v) { return absolute(v.x) + absolute(v.y) + absolute(v.z); }

// In double precision, where the square of a float neither overflows nor underflows.
inline double wide_dot(const Vec3& a, const Vec3& b) {
  return double{a.x} * b.x + double{a.y} * b.y + double{a.z} * b.z;
}
inline float length(const Vec3& v) { return static_cast<float>(root(wide_dot(v, v))); }

inline Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline Affine to_affine(const Mat4& m) {
  return {xyz(m.columns[0]), xyz(m.columns[1]), xyz(m.columns[2]), xyz(m.columns[3])};
}

inline Affine abs(const Affine& m) { return {abs(m.x), abs(m.y), abs(m.z), abs(m.origin)}; }

inline Vec3 apply_linear(const Affine& m, const Vec3& v) {
  return add(add(scale(m.x, v.x), scale(m.y, v.y)), scale(m.z, v.z));
}

inline Vec3 apply(const Affine& m, const Vec3& point) { return add(apply_linear(m, point), m.origin); }

inline float linear_magnitude(const Affine& m) { return magnitude(m.x) + magnitude(m.y) + magnitude(m.z); }

// At least the largest singular value of the linear part L, before rounding: by Gershgorin no eigenvalue of L^T L
// exceeds its largest absolute row sum. The longest column would be too small under shear.
inline float largest_stretch(const Affine& m) {
  const double xy = absolute(wide_dot(m.x, m.y)), yz = absolute(wide_dot(m.y, m.z)), zx = absolute(wide_dot(m.z, m.x));
  const double x = wide_dot(m.x, m.x) + xy + zx, y = wide_dot(m.y, m.y) + xy + yz, z = wide_dot(m.z, m.z) + yz + zx;
  return static_cast<float>(root(larger(larger(x, y), z)));  // A NaN anywhere in L reaches all three sums.
}

inline Vec3 half_size(const Box& box) { return scale(sub(box.max, box.min), 0.5F); }

inline bool is_finite(const Box& box) { return is_finite(magnitude(box.min) + magnitude(box.max)); }

inline size_t floats_per_matrix(MatrixLayout layout) { return layout == MatrixLayout::kColumns4x4 ? 16 : 12; }

// Whether the palette has every joint that the mesh uses. Loading checked that no meshlet names a later one.
inline bool covers(const Palette& palette, const Mesh& mesh) {
  return !mesh.joint_boxes.empty() && palette.floats != nullptr && mesh.joint_boxes.back().joint < palette.count &&
         palette.layout <= MatrixLayout::kColumns4x3;
}

inline Affine matrix_at(const Palette& palette, uint32_t joint) {
  const float* m = palette.floats + joint * floats_per_matrix(palette.layout);
  switch (palette.layout) {
    case MatrixLayout::kColumns4x4:
      return {{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}, {m[12], m[13], m[14]}};
    case MatrixLayout::kRows3x4:
      return {{m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}, {m[3], m[7], m[11]}};
    default:
      return {{m[0], m[1], m[2]}, {m[3], m[4], m[5]}, {m[6], m[7], m[8]}, {m[9], m[10], m[11]}};
  }
}

}  // namespace boundsmith::detail
