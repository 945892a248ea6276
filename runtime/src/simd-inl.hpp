// What the SIMD kernels share. It is included inside their namespace, once for each instruction set.
// Operations such as Abs and MulAdd are found in the namespace of their arguments.

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<float>;
using WordTag = hn::RebindToUnsigned<Tag>;
using Floats = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
inline constexpr uint32_t kLanes = hn::MaxLanes(Tag());

// For each byte, the positions of its set bits, lowest first.
[[maybe_unused]] inline constexpr auto kSetBits = [] {
  std::array<std::array<uint8_t, 8>, 256> positions{};
  for (uint32_t byte = 0; byte < 256; ++byte) {
    for (uint32_t k = 0, rest = byte; rest != 0; rest &= rest - 1) positions[byte][k++] = std::countr_zero(rest) & 7;
  }
  return positions;
}();

HWY_INLINE Floats all(float value) { return hn::Set(Tag(), value); }

// Writes up to a whole vector, of which the kept indices are the start.
HWY_INLINE uint32_t append_indices(uint32_t first, Mask keep, uint32_t* out) {
  const WordTag d;
  if constexpr (kLanes == 8) {  // For AVX2, Highway 1.0's Compress copies a table of 1 KB on every call.
    uint8_t bits[8];
    hn::StoreMaskBits(Tag(), keep, bits);
    const auto lanes = hn::PromoteTo(d, hn::LoadU(hn::Rebind<uint8_t, WordTag>(), kSetBits[bits[0]].data()));
    hn::StoreU(lanes + hn::Set(d, first), d, out);
  } else {
    hn::StoreU(hn::Compress(hn::Iota(d, 0) + hn::Set(d, first), hn::RebindMask(d, keep)), d, out);
  }
  return static_cast<uint32_t>(hn::CountTrue(Tag(), keep));
}

#include "vectors-inl.hpp"
