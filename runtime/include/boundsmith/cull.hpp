// Culling in batches. Each call writes the indices of what may be visible, increasing, and returns how many.
//
// `visible` needs room for the whole range, all of which may be overwritten. If it has less, nothing is written and the
// result is kBadArguments. The CPU, or how a batch is split, matters only to what is within rounding of a plane.
#pragma once

#include <cstdint>
#include <span>

#include <boundsmith/asset.hpp>
#include <boundsmith/bounds.hpp>
#include <boundsmith/frustum.hpp>

namespace boundsmith {

/// Returned in place of a count when an output buffer is too small or a needed array is missing.
inline constexpr uint32_t kBadArguments = UINT32_MAX;

/// A batch uses this many planes at most. Those after them cull nothing.
inline constexpr uint32_t kMaxBatchPlanes = 32;

/// One job's share of a batch. It is clamped to what there is, so the default is everything.
struct Range {
  uint32_t first = 0;
  uint32_t count = UINT32_MAX;
};

enum class Strategy : uint32_t {
  kBox = 0,
  kSphereOnly = 1,   ///< Reads the least, and keeps the most.
  kSphereFirst = 2,  ///< Boxes are read only where spheres survive. It culls what either would.
};

/// World-space bounds as a structure of arrays. Those that the strategy does not use may be null.
struct Objects {
  uint32_t count = 0;
  const float* box_min[3] = {};  ///< The arrays of x, of y and of z.
  const float* box_max[3] = {};
  const float* sphere_center[3] = {};
  const float* sphere_radius = nullptr;
  const uint32_t* layers = nullptr;  ///< Optional. An object is drawn if it shares a bit with the view.
  const uint8_t* hidden = nullptr;   ///< Optional. An object is never drawn unless this is zero.
};

struct ObjectView {
  Planes planes;
  Strategy strategy = Strategy::kBox;
  uint32_t layers = UINT32_MAX;
  Sphere reach = {{}, kInfinity};  ///< For a point or spot light: what does not overlap this is culled too.
};

[[nodiscard]] BOUNDSMITH_API uint32_t cull_objects(const Objects& objects, const ObjectView& view,
                                                   std::span<uint32_t> visible, Range range = {});

/// Which side of a triangle is drawn, by its normal (b - a) x (c - a) in world space, whatever the handedness.
enum class FrontFace : uint32_t {
  kBoth = 0,           ///< No cone test.
  kAlongNormal = 1,    ///< The usual: counter-clockwise in a right-handed world, clockwise in a left-handed one.
  kAgainstNormal = 2,  ///< The other, which glTF draws on a node whose world matrix `mirrors`.
};

struct MeshletView {
  Planes planes;  ///< Empty: no frustum test.
  /// In world space, the camera's position with w = 1. For an orthographic view, minus its forward vector with w = 0.
  Vec4 eye = {0, 0, 0, 1};
  FrontFace front_face = FrontFace::kBoth;
  /// The pass draws the faces that are turned away from `eye`: its view reverses winding, and it leaves the
  /// rasteriser's front face as it is. The usual planar reflection flips that too, so it leaves this off, and reflects
  /// only `eye`.
  bool mirrored = false;
};

/// The palette must be a pose that `row` holds for. A double-sided mesh is never culled by its cones.
[[nodiscard]] BOUNDSMITH_API uint32_t cull_meshlets(const Mesh& mesh, Row row, const Palette& palette,
                                                    const MeshletView& view, std::span<uint32_t> visible,
                                                    Range range = {});

}  // namespace boundsmith
