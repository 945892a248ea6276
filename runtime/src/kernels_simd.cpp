// kernels_plain.cpp explains the mathematics.
#include "kernels.hpp"
#include "quantised.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace boundsmith::detail::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE

using plain::cull_meshlets;
using plain::cull_objects;
using plain::live_box;

#else

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<float>;
using WordTag = hn::RebindToUnsigned<Tag>;
using Floats = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr uint32_t kLanes = hn::MaxLanes(Tag());

struct Vectors {
  Floats x, y, z;
};

HWY_INLINE Floats all(float value) { return hn::Set(Tag(), value); }
HWY_INLINE Floats magnitudes(const Vectors& v) { return hn::Abs(v.x) + hn::Abs(v.y) + hn::Abs(v.z); }
HWY_INLINE Floats dots(const Vectors& a, const Vectors& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

template <typename PlaneArrays>
HWY_INLINE Floats distances(const PlaneArrays& planes, uint32_t p, const Vectors& point) {
  return all(planes.x[p]) * point.x + all(planes.y[p]) * point.y + (all(planes.z[p]) * point.z + all(planes.offset[p]));
}

HWY_INLINE Vectors load(const float* const (&arrays)[3], uint32_t i) {
  return {hn::LoadU(Tag(), arrays[0] + i), hn::LoadU(Tag(), arrays[1] + i), hn::LoadU(Tag(), arrays[2] + i)};
}

// Writes a whole vector, of which the kept indices are the start.
HWY_INLINE uint32_t append_indices(uint32_t first, Mask keep, uint32_t* out) {
  const WordTag d;
  hn::StoreU(hn::Compress(hn::Iota(d, 0) + hn::Set(d, first), hn::RebindMask(d, keep)), d, out);
  return static_cast<uint32_t>(hn::CountTrue(Tag(), keep));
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
HWY_INLINE Columns load_columns(const float* const* matrices) {
  const Tag d;
  if constexpr (kLayout == MatrixLayout::kColumns4x4) {
    return {load_quads(d, matrices, 0), load_quads(d, matrices, 4), load_quads(d, matrices, 8),
            load_quads(d, matrices, 12)};
  } else if constexpr (kLayout == MatrixLayout::kColumns4x3) {
    return {load_quads(d, matrices, 0), load_quads(d, matrices, 3), load_quads(d, matrices, 6),
            hn::Shuffle0321(load_quads(d, matrices, 8))};
  } else {
    const Floats x = load_quads(d, matrices, 0), y = load_quads(d, matrices, 4), z = load_quads(d, matrices, 8);
    const Floats xz_low = hn::InterleaveLower(d, x, z), xz_high = hn::InterleaveUpper(d, x, z);
    const Floats yy_low = hn::InterleaveLower(d, y, y), yy_high = hn::InterleaveUpper(d, y, y);
    return {hn::InterleaveLower(d, xz_low, yy_low), hn::InterleaveUpper(d, xz_low, yy_low),
            hn::InterleaveLower(d, xz_high, yy_high), hn::InterleaveUpper(d, xz_high, yy_high)};
  }
}

// One joint in each quad. The last vector repeats the last joint where it runs out.
template <MatrixLayout kLayout>
Box merged_joint_boxes(std::span<const JointBox> boxes, const float* palette) {
  constexpr size_t kJoints = kLanes / 4;
  const Tag d;
  Floats low = all(kInfinity), high = all(-kInfinity), checksum = hn::Zero(d);
  for (size_t i = 0; i < boxes.size(); i += kJoints) {
    const float *matrices[kJoints], *shapes[kJoints];
    for (size_t k = 0; k < kJoints; ++k) {
      const JointBox& box = boxes[std::min(i + k, boxes.size() - 1)];
      matrices[k] = palette + box.joint * floats_per_matrix(kLayout);
      shapes[k] = reinterpret_cast<const float*>(&box);
    }
    const Columns m = load_columns<kLayout>(matrices);
    const Floats c = load_quads(d, shapes, 0), h = load_quads(d, shapes, 4);
    const Floats middle = hn::MulAdd(
        m.x, hn::Broadcast<0>(c), hn::MulAdd(m.y, hn::Broadcast<1>(c), hn::MulAdd(m.z, hn::Broadcast<2>(c), m.origin)));
    const Floats half = hn::MulAdd(hn::Abs(m.x), hn::Broadcast<0>(h),
                                   hn::MulAdd(hn::Abs(m.y), hn::Broadcast<1>(h), hn::Abs(m.z) * hn::Broadcast<2>(h)));
    low = hn::Min(low, middle - half);
    high = hn::Max(high, middle + half);
    checksum += middle - half;
  }
  float out[3][4];
  fold_quads(d, low, high, checksum, out);
  return round_live_box({{out[0][0], out[0][1], out[0][2]}, {out[1][0], out[1][1], out[1][2]}},
                        out[2][0] + out[2][1] + out[2][2]);
}

Box live_box(std::span<const JointBox> boxes, const Palette& palette) {
  switch (palette.layout) {
    case MatrixLayout::kColumns4x4:
      return merged_joint_boxes<MatrixLayout::kColumns4x4>(boxes, palette.floats);
    case MatrixLayout::kRows3x4:
      return merged_joint_boxes<MatrixLayout::kRows3x4>(boxes, palette.floats);
    default:
      return merged_joint_boxes<MatrixLayout::kColumns4x3>(boxes, palette.floats);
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

uint32_t cull_objects(const ObjectBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  const Objects& objects = batch.objects;
  const PlaneSet& planes = batch.planes;
  const float* p_vertices[kMaxBatchPlanes][3];
  for (uint32_t p = 0; p < planes.count; ++p) {
    const float normal[3] = {planes.x[p], planes.y[p], planes.z[p]};
    for (int k = 0; k < 3; ++k) p_vertices[p][k] = normal[k] < 0 ? objects.box_min[k] : objects.box_max[k];
  }
  uint32_t count = 0, i = first;
  for (; end - i >= kLanes; i += kLanes) {
    Mask culled = switched_off(batch, i);
    if (batch.strategy != Strategy::kBox) {
      const Vectors middle = load(objects.sphere_center, i);
      const Floats radius = hn::LoadU(Tag(), objects.sphere_radius + i);
      const Floats limit = all(-kRounding) * (magnitudes(middle) + radius) - radius;
      for (uint32_t p = 0; p < planes.count; ++p) culled = hn::Or(culled, distances(planes, p, middle) < limit);
      if (hn::AllTrue(Tag(), culled)) continue;
    }
    if (batch.strategy != Strategy::kSphereOnly) {
      const Floats limit =
          all(-kRounding) * (magnitudes(load(objects.box_min, i)) + magnitudes(load(objects.box_max, i)));
      for (uint32_t p = 0; p < planes.count; ++p) {
        culled = hn::Or(culled, distances(planes, p, load(p_vertices[p], i)) < limit);
      }
    }
    count += append_indices(i, hn::Not(culled), visible + count);
  }
  return count + plain::cull_objects(batch, i, end, visible + count);
}

struct Meshlets {
  Vectors center, axis;
  Floats radius, sine;
  hn::Vec<WordTag> joint;
};

HWY_INLINE Meshlets load_meshlets(const Meshlet* meshlets, const MeshletBound* bounds) {
  const Tag d;
  const WordTag w;
  // A meshlet is two quads, so the spheres land in the even lanes and the axes in the odd ones.
  Floats a[4], b[4];
  hn::LoadInterleaved4(d, reinterpret_cast<const float*>(meshlets), a[0], a[1], a[2], a[3]);
  hn::LoadInterleaved4(d, reinterpret_cast<const float*>(meshlets + kLanes / 2), b[0], b[1], b[2], b[3]);
  const auto bits = hn::LoadU(w, reinterpret_cast<const uint32_t*>(bounds));
  const auto half = hn::And(bits, hn::Set(w, 0xFFFF));
  const Floats factor = hn::IfThenElse(hn::RebindMask(d, half == hn::Set(w, kHalfInfinity)), all(kInfinity),
                                       hn::BitCast(d, hn::ShiftLeft<13>(half) + hn::Set(w, kHalfToFloatBias)));
  return {{hn::ConcatEven(d, b[0], a[0]), hn::ConcatEven(d, b[1], a[1]), hn::ConcatEven(d, b[2], a[2])},
          {hn::ConcatOdd(d, b[0], a[0]), hn::ConcatOdd(d, b[1], a[1]), hn::ConcatOdd(d, b[2], a[2])},
          hn::ConcatEven(d, b[3], a[3]) * factor,
          hn::ConvertTo(d, hn::BitCast(hn::RebindToSigned<Tag>(), hn::ShiftRight<16>(bits))) * all(kSineStep),
          hn::BitCast(w, hn::ConcatOdd(d, b[3], a[3]))};
}

HWY_INLINE Mask face_away(const JointView& view, const Meshlets& m, Floats size) {
  const Floats w = all(view.eye.w);
  const Vectors d = {m.center.x * w - all(view.eye.x), m.center.y * w - all(view.eye.y),
                     m.center.z * w - all(view.eye.z)};
  const Floats slack = all(2 * kRounding) * (size * w + all(view.eye_magnitude));
  const Floats margin = all(view.winding) * dots(d, m.axis) - (m.radius * w + slack);
  return hn::And(margin > all(0), margin * margin > m.sine * m.sine * dots(d, d));
}

// The cooker orders meshlets by joint. Each step takes those of a vector's worth that share the first one's joint.
uint32_t cull_meshlets(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  const Tag d;
  JointView view;
  uint32_t count = 0, i = first, joint = kNotFound;
  while (end - i >= kLanes) {
    const Meshlets m = load_meshlets(&batch.mesh.meshlets[i], batch.bounds + i);
    if (joint != batch.mesh.meshlets[i].joint) {
      joint = batch.mesh.meshlets[i].joint;
      view_from_joint(batch, joint, view);
    }
    const Mask same = hn::RebindMask(d, m.joint == hn::Set(WordTag(), joint));
    uint32_t run = kLanes;
    if (HWY_UNLIKELY(!hn::AllTrue(d, same))) run = static_cast<uint32_t>(hn::FindFirstTrue(d, hn::Not(same)));

    const Floats size = magnitudes(m.center) + m.radius;
    Floats slack = all(view.slack_per_unit) * size + all(view.slack);
    if (batch.any_pose) {
      float reach[kLanes] = {};
      for (uint32_t k = 0; k < run; ++k) reach[k] = influence_reach(batch.mesh, i + k, batch.palette);
      slack += hn::LoadU(d, reach);
    }
    Mask culled = face_away(view, m, size);
    for (uint32_t p = 0; p < batch.planes.count; ++p) {
      culled = hn::Or(culled, distances(view, p, m.center) + all(view.stretch[p]) * m.radius < hn::Neg(slack));
    }
    count += append_indices(i, hn::AndNot(culled, hn::FirstN(d, run)), visible + count);
    i += run;
  }
  return count + plain::cull_meshlets(batch, i, end, visible + count);
}

#endif

}  // namespace boundsmith::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace boundsmith::detail {

HWY_EXPORT(live_box);
HWY_EXPORT(cull_objects);
HWY_EXPORT(cull_meshlets);

Box best::live_box(std::span<const JointBox> boxes, const Palette& palette) {
  return HWY_DYNAMIC_DISPATCH(live_box)(boxes, palette);
}

uint32_t best::cull_objects(const ObjectBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  return HWY_DYNAMIC_DISPATCH(cull_objects)(batch, first, end, visible);
}

uint32_t best::cull_meshlets(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  return HWY_DYNAMIC_DISPATCH(cull_meshlets)(batch, first, end, visible);
}

}  // namespace boundsmith::detail
#endif
