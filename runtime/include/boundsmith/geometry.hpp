// Shapes, and the tests between them. Every type is plain floats, laid out as in glm.
#pragma once

#include <limits>

#include <boundsmith/export.h>

namespace boundsmith {

inline constexpr float kInfinity = std::numeric_limits<float>::infinity();

struct Vec3 {
  float x = 0, y = 0, z = 0;
};

struct Vec4 {
  float x = 0, y = 0, z = 0, w = 0;
};

/// Column-major, acting on column vectors. The default is the identity. The last row counts only in a projection.
struct Mat4 {
  Vec4 columns[4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
};

struct Box {
  Vec3 min, max;
};

/// The box of something that must never be culled.
inline constexpr Box kUnboundedBox = {{-kInfinity, -kInfinity, -kInfinity}, {kInfinity, kInfinity, kInfinity}};

struct Sphere {
  Vec3 center;
  float radius = 0;
};

/// A box under an affine transform, which may scale, mirror and shear it.
struct OrientedBox {
  Box box;
  Mat4 world_from_box;
};

/// The middle of the box: NaN if it is unbounded.
BOUNDSMITH_API Vec3 center(const Box& box);

/// The smallest box around both.
BOUNDSMITH_API Box merge(const Box& a, const Box& b);

/// The smallest box around the transformed box (Arvo, Graphics Gems, 1990).
BOUNDSMITH_API Box transform(const Mat4& matrix, const Box& box);

/// A sphere around the transformed sphere: the smallest one unless the matrix shears, and safe if it does.
BOUNDSMITH_API Sphere transform(const Mat4& matrix, const Sphere& sphere);

/// Whether the matrix turns a right-handed frame into a left-handed one.
BOUNDSMITH_API bool mirrors(const Mat4& matrix);

// False only if the two share no point; touching counts as overlap. A sphere just off the edge of a sheared box may
// count as overlapping it.
BOUNDSMITH_API bool overlaps(const Box& a, const Box& b);
BOUNDSMITH_API bool overlaps(const Box& box, const Sphere& sphere);
BOUNDSMITH_API bool overlaps(const Sphere& a, const Sphere& b);
BOUNDSMITH_API bool overlaps(const OrientedBox& a, const OrientedBox& b);
BOUNDSMITH_API bool overlaps(const OrientedBox& box, const Sphere& sphere);
BOUNDSMITH_API bool contains(const Box& box, const Vec3& point);
BOUNDSMITH_API bool contains(const Sphere& sphere, const Vec3& point);
BOUNDSMITH_API bool contains(const OrientedBox& box, const Vec3& point);

}  // namespace boundsmith
