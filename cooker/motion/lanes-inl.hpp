// Arithmetic on lanes, for the files that Highway compiles once per instruction set. It is included anew for each, so
// its guard toggles. `at` is the first of the kStride lanes that one register holds.
#include <glm/vec3.hpp>

#include "motion/allowance.hpp"
#include "motion/curves.hpp"
#include "motion/lanes.hpp"

#if defined(BOUNDSMITH_MOTION_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BOUNDSMITH_MOTION_LANES_INL
#undef BOUNDSMITH_MOTION_LANES_INL
#else
#define BOUNDSMITH_MOTION_LANES_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cooker::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kLaneCount>;
using Doubles = hn::Vec<Tag>;
constexpr size_t kStride = hn::MaxLanes(Tag());

HWY_INLINE Doubles all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Doubles load(const Lanes& lanes, size_t at) { return hn::Load(Tag(), lanes.data() + at); }
HWY_INLINE void store(Doubles value, Lanes& lanes, size_t at) { hn::Store(value, Tag(), lanes.data() + at); }
HWY_INLINE double least_lane(Doubles value) { return hn::GetLane(hn::MinOfLanes(Tag(), value)); }
HWY_INLINE double greatest_lane(Doubles value) { return hn::GetLane(hn::MaxOfLanes(Tag(), value)); }

struct Vectors {
  Doubles x, y, z;
};

HWY_INLINE Vectors all(const glm::dvec3& v) { return {all(v.x), all(v.y), all(v.z)}; }
HWY_INLINE Vectors load(const VectorLanes& v, size_t at) { return {load(v[0], at), load(v[1], at), load(v[2], at)}; }
HWY_INLINE void store(const Vectors& value, VectorLanes& v, size_t at) {
  store(value.x, v[0], at);
  store(value.y, v[1], at);
  store(value.z, v[2], at);
}

HWY_INLINE Vectors operator+(const Vectors& a, const Vectors& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Vectors operator-(const Vectors& a, const Vectors& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Vectors operator*(const Vectors& a, const Vectors& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
HWY_INLINE Vectors operator*(const Vectors& v, Doubles s) { return {v.x * s, v.y * s, v.z * s}; }
HWY_INLINE Doubles dot(const Vectors& a, const Vectors& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Doubles square(const Vectors& v) { return dot(v, v); }
HWY_INLINE Doubles length(const Vectors& v) { return hn::Sqrt(square(v)); }
HWY_INLINE Vectors cross(const Vectors& a, const Vectors& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// The linear part of the map, applied to a vector.
HWY_INLINE Vectors turn(const MatrixLanes& m, size_t at, const Vectors& v) {
  return load(m[0], at) * v.x + load(m[1], at) * v.y + load(m[2], at) * v.z;
}

HWY_INLINE Vectors transform(const MatrixLanes& m, size_t at, const Vectors& p) {
  return (load(m[0], at) * p.x + load(m[1], at) * p.y) + (load(m[2], at) * p.z + load(m[3], at));
}

struct RateDoubles {
  Doubles size, speed, bend;
};

HWY_INLINE RateDoubles load(const RateLanes& r, size_t at) {
  return {load(r.size, at), load(r.speed, at), load(r.bend, at)};
}
HWY_INLINE void store(const RateDoubles& value, RateLanes& r, size_t at) {
  store(value.size, r.size, at);
  store(value.speed, r.speed, at);
  store(value.bend, r.bend, at);
}

/// The rates of a product, by Leibniz's rule: (ab)' = a'b + ab' and (ab)'' = a''b + 2a'b' + ab''.
HWY_INLINE RateDoubles operator*(const RateDoubles& a, const RateDoubles& b) {
  return {a.size * b.size, a.speed * b.size + a.size * b.speed,
          a.bend * b.size + all(2) * a.speed * b.speed + a.size * b.bend};
}

HWY_INLINE Doubles chord_distance(Doubles bend) { return bend * all(kChordDistancePerBend); }

using Allowances = Allowance<Doubles>;

HWY_INLINE Allowances load(const Allowance<Lanes>& a, size_t at) {
  return {load(a.as_authored, at), load(a.with_margins, at)};
}
HWY_INLINE void store(const Allowances& value, Allowance<Lanes>& a, size_t at) {
  store(value.as_authored, a.as_authored, at);
  store(value.with_margins, a.with_margins, at);
}

/// A distance that only a margin or a channel's error causes.
HWY_INLINE Allowances only_with_margins(Doubles distance) { return {all(0), distance}; }

HWY_INLINE Allowances operator+(const Allowances& a, const Allowances& b) {
  return {a.as_authored + b.as_authored, a.with_margins + b.with_margins};
}
HWY_INLINE Allowances operator+(const Allowances& a, Doubles b) { return {a.as_authored + b, a.with_margins + b}; }
HWY_INLINE Allowances operator*(const Allowances& a, Doubles b) { return {a.as_authored * b, a.with_margins * b}; }

HWY_INLINE Allowances larger(const Allowances& a, const Allowances& b) {
  return {hn::Max(a.as_authored, b.as_authored), hn::Max(a.with_margins, b.with_margins)};
}
HWY_INLINE Allowances smaller(const Allowances& a, const Allowances& b) {
  return {hn::Min(a.as_authored, b.as_authored), hn::Min(a.with_margins, b.with_margins)};
}

}  // namespace cooker::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
