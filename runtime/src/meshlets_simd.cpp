// The meshlet kernels with a vector of lanes, for each instruction set.
#include "strict_float.hpp"

#include "kernels.hpp"
#include "morphs.hpp"
#include "tables.hpp"

#if BOUNDSMITH_SIMD

#include "simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meshlets_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace boundsmith::detail::HWY_NAMESPACE {
namespace {

#if BOUNDSMITH_PLAIN_TARGET

uint32_t cull_lanes(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  return plain::cull_meshlets(batch, first, end, visible);
}

#else

#include "simd-inl.hpp"

// The four floats of one matrix row.
using QuadTag = hn::Full128<float>;
using Quad = hn::Vec<QuadTag>;

HWY_INLINE Quad splat(float value) { return hn::Set(QuadTag(), value); }
HWY_INLINE Quad load_quad(const float* values) { return hn::LoadU(QuadTag(), values); }
HWY_INLINE void store_quad(Quad quad, float* values) { hn::StoreU(quad, QuadTag(), values); }
HWY_INLINE Quad rotate_one(Quad quad) { return hn::Shuffle0321(quad); }
HWY_INLINE Quad rotate_two(Quad quad) { return hn::Shuffle1032(quad); }

HWY_INLINE float largest_part(Quad quad) { return hn::GetLane(hn::MaxOfLanes(QuadTag(), quad)); }

// The sums of a's two halves, and then those of b's.
HWY_INLINE Quad fold_halves(Quad a, Quad b) {
  return hn::ConcatLowerLower(QuadTag(), b, a) + hn::ConcatUpperUpper(QuadTag(), b, a);
}

HWY_INLINE Mask first_lanes(uint32_t count) { return hn::FirstN(Tag(), count); }
HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Tag(), mask); }
HWY_INLINE Floats load_floats(const float* values) { return hn::LoadU(Tag(), values); }

HWY_INLINE hn::Vec<WordTag> load_bounds(const MeshletBound* bounds) {
  return hn::LoadU(WordTag(), reinterpret_cast<const uint32_t*>(bounds));
}

HWY_INLINE Floats load_factors(const MeshletBound* bounds) {
  const WordTag d;
  const auto half = hn::And(load_bounds(bounds), hn::Set(d, 0xFFFF));
  const Floats finite = hn::BitCast(Tag(), hn::ShiftLeft<13>(half) + hn::Set(d, kHalfToFloatBias));
  return hn::IfThenElse(hn::RebindMask(Tag(), half == hn::Set(d, kHalfInfinity)), all(kInfinity), finite);
}

HWY_INLINE Floats load_sines(const MeshletBound* bounds) {
  const auto steps = hn::BitCast(hn::RebindToSigned<Tag>(), hn::ShiftRight<16>(load_bounds(bounds)));
  return hn::ConvertTo(Tag(), steps) * all(kSineStep);
}

// The quads of every fourth lane from `first`, as many as the vector has room for.
template <typename D, typename At>
HWY_INLINE hn::Vec<D> load_every_fourth(D d, At at, uint32_t first) {
  if constexpr (hn::MaxLanes(D()) == 4) {
    return hn::LoadU(d, at(first));
  } else {
    const hn::Half<D> half;
    constexpr uint32_t kHalfway = hn::MaxLanes(D()) / 2;
    return hn::Combine(d, load_every_fourth(half, at, first + kHalfway), load_every_fourth(half, at, first));
  }
}

struct Quads {
  Floats x, y, z, w;
};

// Lane k gets the four floats at `at(k)`. Loading and transposing takes a fraction of the time of gather instructions.
template <typename At>
HWY_INLINE Quads gather(At at) {
  const Tag d;
  const Floats a = load_every_fourth(d, at, 0), b = load_every_fourth(d, at, 1);
  const Floats c = load_every_fourth(d, at, 2), e = load_every_fourth(d, at, 3);
  const Floats ac_low = hn::InterleaveLower(d, a, c), ac_high = hn::InterleaveUpper(d, a, c);
  const Floats be_low = hn::InterleaveLower(d, b, e), be_high = hn::InterleaveUpper(d, b, e);
  return {hn::InterleaveLower(d, ac_low, be_low), hn::InterleaveUpper(d, ac_low, be_low),
          hn::InterleaveLower(d, ac_high, be_high), hn::InterleaveUpper(d, ac_high, be_high)};
}

#include "meshlet_tests-inl.hpp"

#include "meshlet_rows-inl.hpp"

#include "meshlet_live-inl.hpp"

#endif

}  // namespace
}  // namespace boundsmith::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace boundsmith::detail {

HWY_EXPORT(cull_lanes);

uint32_t best::cull_meshlets(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  return HWY_DYNAMIC_DISPATCH(cull_lanes)(batch, first, end, visible);
}

}  // namespace boundsmith::detail
#endif

#endif  // BOUNDSMITH_SIMD
