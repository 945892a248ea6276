// The kernels for boxes and spheres. kernels_plain.cpp explains the mathematics.
#include "strict_float.hpp"

#include "kernels.hpp"

#if BOUNDSMITH_SIMD

#include "simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace boundsmith::detail::HWY_NAMESPACE {
namespace {

#if BOUNDSMITH_PLAIN_TARGET

using plain::cull_objects;
using plain::live_boxes;

#else

#include "simd-inl.hpp"

constexpr size_t kQuads = kLanes / 4;

HWY_INLINE Vectors load(const float* const (&arrays)[3], uint32_t i) {
  return {hn::LoadU(Tag(), arrays[0] + i), hn::LoadU(Tag(), arrays[1] + i), hn::LoadU(Tag(), arrays[2] + i)};
}

// Four floats from each of as many rows as the vector has room for.
template <typename D>
HWY_INLINE hn::Vec<D> load_quads(D d, const float* const* rows, size_t offset) {
  if constexpr (hn::MaxLanes(D()) == 4) {
    return hn::LoadU(d, rows[0] + offset);
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, load_quads(half, rows + hn::MaxLanes(D()) / 8, offset), load_quads(half, rows, offset));
  }
}

template <typename D>
HWY_INLINE void fold_quads(D, hn::Vec<D> low, hn::Vec<D> high, hn::Vec<D> sum, float (&out)[3][4]) {
  if constexpr (hn::MaxLanes(D()) == 4) {
    hn::StoreU(low, D(), out[0]);
    hn::StoreU(high, D(), out[1]);
    hn::StoreU(sum, D(), out[2]);
  } else {
    const hn::Half<D> half;
    fold_quads(half, hn::Min(hn::LowerHalf(low), hn::UpperHalf(half, low)),
               hn::Max(hn::LowerHalf(high), hn::UpperHalf(half, high)), hn::LowerHalf(sum) + hn::UpperHalf(half, sum),
               out);
  }
}

struct Columns {
  Floats x, y, z, origin;  // The fourth lane of each quad is of no use.
};

template <MatrixLayout kLayout>
HWY_INLINE Columns load_columns(const float* const* matrices, size_t at) {
  const Tag d;
  if constexpr (kLayout == MatrixLayout::kColumns4x4) {
    return {load_quads(d, matrices, at), load_quads(d, matrices, at + 4), load_quads(d, matrices, at + 8),
            load_quads(d, matrices, at + 12)};
  } else if constexpr (kLayout == MatrixLayout::kColumns4x3) {
    return {load_quads(d, matrices, at), load_quads(d, matrices, at + 3), load_quads(d, matrices, at + 6),
            hn::Shuffle0321(load_quads(d, matrices, at + 8))};
  } else {
    const Floats x = load_quads(d, matrices, at), y = load_quads(d, matrices, at + 4),
                 z = load_quads(d, matrices, at + 8);
    const Floats xz_low = hn::InterleaveLower(d, x, z), xz_high = hn::InterleaveUpper(d, x, z);
    const Floats yy_low = hn::InterleaveLower(d, y, y), yy_high = hn::InterleaveUpper(d, y, y);
    return {hn::InterleaveLower(d, xz_low, yy_low), hn::InterleaveUpper(d, xz_low, yy_low),
            hn::InterleaveLower(d, xz_high, yy_high), hn::InterleaveUpper(d, xz_high, yy_high)};
  }
}

// A box in each quad.
struct Merged {
  Floats low, high, checksum;
};

HWY_INLINE void merge_transformed(const Columns& m, const Vectors& c, const Vectors& h, Merged& merged) {
  const Floats middle = MulAdd(m.x, c.x, MulAdd(m.y, c.y, MulAdd(m.z, c.z, m.origin)));
  const Floats half = MulAdd(hn::Abs(m.x), h.x, MulAdd(hn::Abs(m.y), h.y, hn::Abs(m.z) * h.z));
  merged = {hn::Min(merged.low, middle - half), hn::Max(merged.high, middle + half), merged.checksum + (middle - half)};
}

HWY_INLINE Box to_box(const float* low, const float* high, const float* checksum) {
  return round_live_box({{low[0], low[1], low[2]}, {high[0], high[1], high[2]}},
                        checksum[0] + checksum[1] + checksum[2]);
}

// One palette, with a joint in each quad. The last vector repeats the last joint where it runs out.
template <MatrixLayout kLayout>
Box box_of_one(std::span<const JointBox> joints, const float* palette) {
  const auto spread = [](Floats v) HWY_ATTR {
    return Vectors{hn::Broadcast<0>(v), hn::Broadcast<1>(v), hn::Broadcast<2>(v)};
  };
  Merged merged = {all(kInfinity), all(-kInfinity), all(0)};
  for (size_t i = 0; i < joints.size(); i += kQuads) {
    const float *matrices[kQuads], *shapes[kQuads];
    for (size_t k = 0; k < kQuads; ++k) {
      const JointBox& box = joints[std::min(i + k, joints.size() - 1)];
      matrices[k] = palette + box.joint * floats_per_matrix(kLayout);
      shapes[k] = reinterpret_cast<const float*>(&box);
    }
    merge_transformed(load_columns<kLayout>(matrices, 0), spread(load_quads(Tag(), shapes, 0)),
                      spread(load_quads(Tag(), shapes, 4)), merged);
  }
  float out[3][4];
  fold_quads(Tag(), merged.low, merged.high, merged.checksum, out);
  return to_box(out[0], out[1], out[2]);
}

// A palette in each quad, which needs neither shuffles nor folding.
template <MatrixLayout kLayout>
void boxes_of_several(std::span<const JointBox> joints, const Palette* palettes, Box* boxes) {
  const float* matrices[kQuads];
  for (size_t k = 0; k < kQuads; ++k) matrices[k] = palettes[k].floats;
  Merged merged = {all(kInfinity), all(-kInfinity), all(0)};
  for (const JointBox& box : joints) {
    merge_transformed(load_columns<kLayout>(matrices, box.joint * floats_per_matrix(kLayout)), all(box.center),
                      all(box.half_size), merged);
  }
  float out[3][kLanes];
  hn::StoreU(merged.low, Tag(), out[0]);
  hn::StoreU(merged.high, Tag(), out[1]);
  hn::StoreU(merged.checksum, Tag(), out[2]);
  for (size_t k = 0; k < kQuads; ++k) boxes[k] = to_box(out[0] + 4 * k, out[1] + 4 * k, out[2] + 4 * k);
}

template <MatrixLayout kLayout>
void boxes_of_all(std::span<const JointBox> joints, std::span<const Palette> palettes, Box* boxes) {
  size_t i = 0;
  for (; i + kQuads <= palettes.size(); i += kQuads) boxes_of_several<kLayout>(joints, &palettes[i], boxes + i);
  for (; i < palettes.size(); ++i) boxes[i] = box_of_one<kLayout>(joints, palettes[i].floats);
}

void live_boxes(std::span<const JointBox> joints, std::span<const Palette> palettes, Box* boxes) {
  switch (palettes[0].layout) {
    case MatrixLayout::kColumns4x4:
      return boxes_of_all<MatrixLayout::kColumns4x4>(joints, palettes, boxes);
    case MatrixLayout::kRows3x4:
      return boxes_of_all<MatrixLayout::kRows3x4>(joints, palettes, boxes);
    default:
      return boxes_of_all<MatrixLayout::kColumns4x3>(joints, palettes, boxes);
  }
}

HWY_INLINE Mask switched_off(const ObjectBatch& batch, uint32_t i) {
  const WordTag d;
  auto off = hn::FirstN(d, 0);
  if (batch.objects.layers != nullptr) {
    off = hn::And(hn::LoadU(d, batch.objects.layers + i), hn::Set(d, batch.layers)) == hn::Zero(d);
  }
  if (batch.objects.hidden != nullptr) {
    const auto hidden = hn::PromoteTo(d, hn::LoadU(hn::Rebind<uint8_t, WordTag>(), batch.objects.hidden + i));
    off = hn::Or(off, hn::Not(hidden == hn::Zero(d)));
  }
  return hn::RebindMask(Tag(), off);
}

// The least distance of each point from any plane. `point(p, k)` gives the k-th vector of points for plane p.
template <uint32_t kVectors, typename Point>
HWY_INLINE void least_distances(const PlaneSet& planes, Point point, Floats (&least)[kVectors]) {
  for (Floats& distance : least) distance = all(kInfinity);
  for (uint32_t p = 0; p < planes.count; ++p) {
    for (uint32_t k = 0; k < kVectors; ++k) least[k] = hn::Min(least[k], distances(planes, p, point(p, k)));
  }
}

// Several vectors at a time share the loading of each plane.
template <uint32_t kVectors>
HWY_INLINE uint32_t cull_object_vectors(const ObjectBatch& batch, uint32_t first, uint32_t* visible) {
  const Objects& objects = batch.objects;
  const PlaneSet& planes = batch.planes;
  Mask culled[kVectors];
  Floats least[kVectors];
  for (uint32_t k = 0; k < kVectors; ++k) culled[k] = switched_off(batch, first + k * kLanes);
  if (batch.strategy != Strategy::kBox) {
    Uninitialised<Vectors, kVectors> room;
    Vectors* middles = room.items;
    for (uint32_t k = 0; k < kVectors; ++k) middles[k] = load(objects.sphere_center, first + k * kLanes);
    const auto middle = [&](uint32_t /*p*/, uint32_t k) HWY_ATTR { return middles[k]; };
    least_distances(planes, middle, least);
    bool all_culled = true;
    for (uint32_t k = 0; k < kVectors; ++k) {
      const Floats radius = hn::LoadU(Tag(), objects.sphere_radius + first + k * kLanes);
      culled[k] = hn::Or(culled[k], least[k] < all(-kRounding) * (magnitudes(middles[k]) + radius) - radius);
      all_culled &= hn::AllTrue(Tag(), culled[k]);
    }
    if (all_culled) return 0;
  }
  if (batch.strategy != Strategy::kSphereOnly) {
    Uninitialised<Vectors[kVectors], 2> room;
    auto& corners = room.items;  // The greatest, then the least.
    for (uint32_t k = 0; k < kVectors; ++k) {
      corners[0][k] = load(objects.box_max, first + k * kLanes);
      corners[1][k] = load(objects.box_min, first + k * kLanes);
    }
    const auto p_vertex = [&](uint32_t p, uint32_t k) HWY_ATTR {
      return Vectors{corners[planes.x[p] < 0][k].x, corners[planes.y[p] < 0][k].y, corners[planes.z[p] < 0][k].z};
    };
    least_distances(planes, p_vertex, least);
    for (uint32_t k = 0; k < kVectors; ++k) {
      const Floats size = magnitudes(corners[1][k]) + magnitudes(corners[0][k]);
      culled[k] = hn::Or(culled[k], least[k] < all(-kRounding) * size);
    }
  }
  uint32_t* end = visible;
  for (uint32_t k = 0; k < kVectors; ++k) end += append_indices(first + k * kLanes, hn::Not(culled[k]), end);
  return static_cast<uint32_t>(end - visible);
}

uint32_t cull_objects(const ObjectBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  uint32_t count = 0, i = first;
  for (; end - i >= 4 * kLanes; i += 4 * kLanes) count += cull_object_vectors<4>(batch, i, visible + count);
  for (; end - i >= kLanes; i += kLanes) count += cull_object_vectors<1>(batch, i, visible + count);
  return count + plain::cull_objects(batch, i, end, visible + count);
}

#endif

}  // namespace
}  // namespace boundsmith::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace boundsmith::detail {

HWY_EXPORT(live_boxes);
HWY_EXPORT(cull_objects);

void best::live_boxes(std::span<const JointBox> joints, std::span<const Palette> palettes, Box* boxes) {
  HWY_DYNAMIC_DISPATCH(live_boxes)(joints, palettes, boxes);
}

uint32_t best::cull_objects(const ObjectBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  return HWY_DYNAMIC_DISPATCH(cull_objects)(batch, first, end, visible);
}

}  // namespace boundsmith::detail
#endif

#endif  // BOUNDSMITH_SIMD
