// The volumes that cameras and lights see, and the tests of one shape against them.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include <boundsmith/geometry.hpp>

namespace boundsmith {

/// Inside is where dot(normal, point) + offset >= 0. The normal may have any length.
struct Plane {
  Vec3 normal;
  float offset = 0;
};

/// Any set of planes: what is inside all of them. It is a view, so do not keep one of a temporary Frustum.
using Planes = std::span<const Plane>;

/// Left, right, bottom, top, far, near. It converts to Planes.
using Frustum = std::array<Plane, 6>;

/// For a shadow view, whose casters may stand before the near plane.
inline Planes without_near(const Frustum& frustum) { return Planes(frustum).first(5); }

/// Clip-space depth at the near plane and at the far plane.
enum class DepthRange : uint32_t {
  kZeroToOne = 0,      ///< Direct3D, Metal, Vulkan.
  kMinusOneToOne = 1,  ///< OpenGL.
  kOneToZero = 2,      ///< Reversed.
  kOneToMinusOne = 3,  ///< Reversed, in OpenGL.
};

/// From a perspective or orthographic projection times the view matrix. The far plane moves out as far as a GPU's
/// rounding of depth can move it. One that is infinite, or lost in that rounding, culls nothing.
BOUNDSMITH_API Frustum make_frustum(const Mat4& clip_from_world, DepthRange depth);

/// The faces +X, -X, +Y, -Y, +Z, -Z of a cube map. `far_distance` may be infinite.
BOUNDSMITH_API std::array<Frustum, 6> make_cube_frusta(const Vec3& position, float near_distance, float far_distance);

/// An orthographic view. The light shines along -Z of its own space, so its projection is
/// ortho(box.min.x, box.max.x, box.min.y, box.max.y, -box.max.z, -box.min.z).
struct LightVolume {
  Mat4 light_from_world;  ///< A rotation.
  Box box;                ///< In the light's space.
};

/// The volume around these world boxes, for light that travels along `direction`.
/// Unbounded boxes are passed over; with no others the volume is a point.
BOUNDSMITH_API LightVolume fit_directional_light(const Vec3& direction, std::span<const Box> boxes);

BOUNDSMITH_API Frustum make_frustum(const LightVolume& volume);

// True only if the shape is wholly outside one plane.
BOUNDSMITH_API bool is_outside(Planes planes, const Box& box);
BOUNDSMITH_API bool is_outside(Planes planes, const Sphere& sphere);
BOUNDSMITH_API bool is_outside(Planes planes, const OrientedBox& box);

// True only if the shape is wholly inside every plane, so that its parts need no frustum test.
BOUNDSMITH_API bool is_inside(Planes planes, const Box& box);
BOUNDSMITH_API bool is_inside(Planes planes, const Sphere& sphere);
BOUNDSMITH_API bool is_inside(Planes planes, const OrientedBox& box);

}  // namespace boundsmith
