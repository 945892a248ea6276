// The hot loops. Each is built as plain C++ and, unless BOUNDSMITH_SIMD is off, with Highway. Only fused multiply-adds
// set them apart, and both stay within the allowance for rounding. Callers have checked every size.
#pragma once

#include <bit>
#include <optional>

#include <boundsmith/cull.hpp>

#include "arithmetic.hpp"

// For functions on lanes. Their arguments stay in registers only if they are inlined.
#ifdef _MSC_VER
#define BOUNDSMITH_LANES __forceinline
#else
#define BOUNDSMITH_LANES [[gnu::always_inline]] inline
#endif

// Whether Highway's current target takes the plain kernels. The SIMD ones keep vectors in structs, which those of SVE
// and RISC-V cannot be, even at a known size. Emulated vectors would only add to the library's size.
#define BOUNDSMITH_PLAIN_TARGET \
  (HWY_HAVE_SCALABLE || (HWY_TARGET & (HWY_SCALAR | HWY_EMU128 | HWY_SVE_256 | HWY_SVE2_128)) != 0)

namespace boundsmith::detail {

/// Planes with unit normals, each moved outward by the rounding of its offset.
struct PlaneSet {
  uint32_t count = 0;
  float x[kMaxBatchPlanes], y[kMaxBatchPlanes], z[kMaxBatchPlanes], offset[kMaxBatchPlanes];
};

PlaneSet to_plane_set(Planes planes);

/// Room on the stack for structs whose default values would take time to write. Structs of SIMD vectors need it too:
/// on arm64, GCC compiles their implicit constructors for the wrong instruction set.
template <typename T, size_t kCount>
union Uninitialised {
  Uninitialised() {}  // NOLINT(modernize-use-equals-default): the default would be deleted.
  T items[kCount];

  /// Copies `count` items, and repeats the last of them to the end.
  const T* fill_from(const T* source, size_t count) {
    for (size_t k = 0; k < kCount; ++k) items[k] = source[std::min(k, count - 1)];
    return items;
  }
};

inline Vec3 element(const float* const (&arrays)[3], uint32_t i) { return {arrays[0][i], arrays[1][i], arrays[2][i]}; }

struct ObjectBatch {
  const Objects& objects;
  const PlaneSet& planes;
  Strategy strategy;
  uint32_t layers;
};

struct MeshletBatch {
  const Mesh& mesh;
  std::span<const MeshletBound> bounds;  ///< The row's, or none for any pose.
  const Palette& palette;
  const PlaneSet& planes;
  Vec4 eye;
  float winding;  ///< 1 if faces whose normals point at the eye are kept, -1 if the others are, 0 for no cone test.
};

inline constexpr uint32_t kHalfInfinity = 0x7C00;
inline constexpr uint32_t kHalfToFloatBias = uint32_t{127 - 15} << 23;  // A factor is never subnormal or negative.
inline constexpr float kSineStep = 1.0F / 65535;

inline float decode_factor(MeshletBound bound) {
  const uint32_t half = bound.radius_factor;
  return half == kHalfInfinity ? kInfinity : std::bit_cast<float>((half << 13) + kHalfToFloatBias);
}

inline float decode_sine(MeshletBound bound) { return static_cast<float>(bound.cone_sine) * kSineStep; }

/// The pull on meshlets that have no live bound. Neighbours share their pairs of joints, so a few pairs are remembered.
class Influences {
 public:
  Influences(const Mesh& mesh, const Palette& palette) : mesh_(mesh), palette_(palette) {}

  /// How far, in world space, the other joints can pull a vertex from where the principal joint would put it.
  float pull(uint32_t meshlet);

 private:
  struct Pair {
    uint32_t principal = kNotFound, other = kNotFound;
    Affine difference;
    float stretch = 0, linear_size = 0, origin_size = 0;
  };
  static constexpr uint32_t kPairs = 8;

  const Mesh& mesh_;
  const Palette& palette_;
  Pair pairs_[kPairs];
};

/// Finishes a live box. `checksum` is not finite if any of the merged boxes was not.
inline Box round_live_box(const Box& box, float checksum) {
  // A joint's translation is no larger than its transformed centre plus the products that the cooker allowed for.
  const Vec3 slack = scale(add(abs(box.min), abs(box.max)), kRounding / 2);
  return is_finite(checksum) ? Box{sub(box.min, slack), add(box.max, slack)} : kUnboundedBox;
}

// `live_boxes` takes at least one palette, and all of one layout.
namespace plain {
void live_boxes(std::span<const JointBox> joints, std::span<const Palette> palettes, Box* boxes);
uint32_t cull_objects(const ObjectBatch& batch, uint32_t first, uint32_t end, uint32_t* visible);
uint32_t cull_meshlets(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible);
/// For a mesh that has a live bound.
Sphere live_sphere(const Mesh& mesh, uint32_t meshlet, const Palette& palette);
}  // namespace plain

#if BOUNDSMITH_SIMD
namespace best {
decltype(plain::live_boxes) live_boxes;
decltype(plain::cull_objects) cull_objects;
decltype(plain::cull_meshlets) cull_meshlets;
}  // namespace best
#else
namespace best = plain;
#endif

}  // namespace boundsmith::detail
