// Where a mesh or a meshlet is now.
#pragma once

#include <cstdint>
#include <span>

#include <boundsmith/asset.hpp>
#include <boundsmith/geometry.hpp>

namespace boundsmith {

enum class MatrixLayout : uint32_t {
  kColumns4x4 = 0,  ///< 16 floats, the translation in 12, 13 and 14: glm::mat4, or DirectX's XMFLOAT4X4.
  kRows3x4 = 1,     ///< 12 floats, the translation in 3, 7 and 11: XMFLOAT3X4, or VkTransformMatrixKHR.
  kColumns4x3 = 2,  ///< 12 floats, the translation in 9, 10 and 11: glm::mat4x3, or XMFLOAT4X3.
};

/// The skinning matrices, world_from_joint * inverse_bind, in the skin's order; for an unskinned mesh, its node's world
/// matrix alone. The engine must blend them with weights that sum to 1. If a joint that the mesh uses is missing,
/// everything is unbounded and visible.
struct Palette {
  const float* floats = nullptr;  ///< Tightly packed; no alignment beyond a float's.
  uint32_t count = 0;             ///< Of matrices.
  MatrixLayout layout = MatrixLayout::kColumns4x4;
  /// Optional: the mesh's weights in this pose, one per morph target, which may be outside the cooked range. They
  /// tighten live boxes and `Row::kAnyPose`. With any other number of them, the bounds cover the whole range.
  /// A file of release 1.0 ignores them, so there they must be in the cooked range.
  std::span<const float> morph_weights = {};
};

inline Palette to_palette(std::span<const Mat4> matrices, std::span<const float> morph_weights = {}) {
  return {reinterpret_cast<const float*>(matrices.data()), static_cast<uint32_t>(matrices.size()),
          MatrixLayout::kColumns4x4, morph_weights};
}

/// A box around the mesh in any pose, in the space that the palette maps to.
BOUNDSMITH_API Box live_box(const Mesh& mesh, const Palette& palette);

/// The same in another space. It is tighter than transforming the world box, and slower.
BOUNDSMITH_API Box live_box(const Mesh& mesh, const Palette& palette, const Mat4& entity_from_world);

/// `live_box` for each of a crowd. It fills as many boxes as there are both palettes and boxes.
BOUNDSMITH_API void live_boxes(const Mesh& mesh, std::span<const Palette> palettes, std::span<Box> boxes);

/// A scene-space box that holds throughout the row, with no need to animate. Unbounded for `Row::kAnyPose`.
BOUNDSMITH_API Box clip_box(const Instance& instance, Row row);

/// A world-space sphere around one meshlet.
BOUNDSMITH_API Sphere meshlet_sphere(const Mesh& mesh, uint32_t meshlet, Row row, const Palette& palette);

/// Where an instance's bounds come from, and what "local" means for it.
enum class Policy : uint32_t {
  kLiveJoints = 0,  ///< Any pose. Local space is the one that the palette maps to.
  kClip = 1,        ///< The row's clip box or blend box. Local space is the source's scene.
  kBindPose = 2,    ///< For a mesh that moves rigidly or by morphs only. Local space is mesh space.
  kNeverCull = 3,   ///< Unbounded, but centred as for kBindPose so that it still sorts.
};

struct Placement {
  Policy policy = Policy::kLiveJoints;
  Mat4 world_from_local;     ///< Leave it the identity for a palette that maps to world space.
  Row row = Row::kAllClips;  ///< For kClip.
  Palette palette;           ///< For kLiveJoints. kBindPose uses its morph weights alone.
};

/// All that a scene needs to keep per object. 64 bytes.
struct Bounds {
  Box local_box;
  Box world_box;
  Sphere world_sphere;  ///< Its centre is the point to sort by.
};

BOUNDSMITH_API Bounds make_bounds(const Box& local_box, const Mat4& world_from_local);

/// `mesh` is the instance's own.
BOUNDSMITH_API Bounds make_bounds(const Instance& instance, const Mesh& mesh, const Placement& placement);

}  // namespace boundsmith
