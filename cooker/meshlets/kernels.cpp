#include "meshlets/kernels.hpp"

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstring>

#include "meshlets/facing.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meshlets/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cooker::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, kColumnStep>;
using IntTag = hn::RebindToSigned<FloatTag>;

int32_t take_key(int32_t key, const std::array<FanChange, 3>& changes, std::span<int32_t> keys) {
  const IntTag d;
  const auto [a, b, c] = changes;
  const auto change_at = [&](const FanChange& of, size_t i) HWY_ATTR {
    return hn::And(hn::PromoteTo(d, hn::LoadU(hn::Rebind<int8_t, IntTag>(), of.fan + i)), hn::Set(d, of.change));
  };
  auto least = hn::Set(d, kTakenKey);
  for (size_t i = 0; i < keys.size(); i += hn::Lanes(d)) {
    auto own = hn::LoadU(d, &keys[i]);
    own = hn::IfThenElse(hn::Eq(own, hn::Set(d, key)), hn::Set(d, kTakenKey), own);
    own = hn::Add(hn::Add(own, change_at(a, i)), hn::Add(change_at(b, i), change_at(c, i)));
    hn::StoreU(own, d, &keys[i]);
    least = hn::Min(least, own);
  }
  return hn::GetLane(hn::MinOfLanes(d, least));
}

// Each value's last bits give way to its position, so that one pass finds both.
size_t position_of_largest(std::span<const float> values) {
  constexpr auto kPositionBits = static_cast<int32_t>(64 * kColumnStep - 1);
  const FloatTag d;
  const IntTag ints;
  auto positions = hn::Iota(ints, 0);
  auto largest = hn::Set(d, -HUGE_VALF);
  for (size_t i = 0; i < values.size(); i += hn::Lanes(d)) {
    const auto bits = hn::AndNot(hn::Set(ints, kPositionBits), hn::BitCast(ints, hn::LoadU(d, &values[i])));
    largest = hn::Max(largest, hn::BitCast(d, hn::Or(bits, positions)));
    positions = hn::Add(positions, hn::Set(ints, static_cast<int32_t>(hn::Lanes(d))));
  }
  return static_cast<size_t>(std::bit_cast<int32_t>(hn::GetLane(hn::MaxOfLanes(d, largest))) & kPositionBits);
}

// From `point` to the points at `first`, whose columns are `length` apart.
template <size_t kSize>
HWY_INLINE hn::Vec<FloatTag> squared_distances(const std::array<float, kSize>& point, const float* first,
                                               size_t length) {
  const FloatTag d;
  auto sum = hn::Zero(d);
  for (size_t k = 0; k < kSize; ++k) {
    const auto offset = hn::Sub(hn::LoadU(d, first + k * length), hn::Set(d, point[k]));
    sum = hn::Add(sum, hn::Mul(offset, offset));
  }
  return sum;
}

size_t farthest_place(const Place& center, const float* places, const float* mask, std::span<float> squares) {
  const FloatTag d;
  const Place point = center;  // A copy, which no store can change.
  for (size_t i = 0; i < squares.size(); i += hn::Lanes(d))
    hn::StoreU(hn::Add(squared_distances(point, places + i, squares.size()), hn::LoadU(d, mask + i)), d, &squares[i]);
  return position_of_largest(squares);
}

float find_strays(const FrameTurn& turn, const float* turns, const float* wobbles, const float* mask,
                  std::span<float> strays) {
  constexpr float kAnglePerTurn = 0.8F;  // Tuned with the numbers in worth.cpp.
  const FloatTag d;
  const FrameTurn point = turn;
  auto largest = hn::Zero(d);
  for (size_t i = 0; i < strays.size(); i += hn::Lanes(d)) {
    const auto own = hn::Add(hn::Sqrt(squared_distances(point, turns + i, strays.size())), hn::LoadU(d, mask + i));
    largest = hn::Max(largest, own);
    hn::StoreU(hn::Add(hn::LoadU(d, wobbles + i), hn::Mul(hn::Set(d, kAnglePerTurn), own)), d, &strays[i]);
  }
  return hn::GetLane(hn::MaxOfLanes(d, largest));
}

// Plain, because compilers vectorise it for this instruction set as it is.
size_t widest_angle(const glm::vec3& toward, const float* __restrict normals, const float* __restrict strays,
                    float* __restrict angles, size_t length) {
  const glm::vec3 axis = toward;
  const size_t count = length / kColumnStep * kColumnStep;
  for (size_t i = 0; i < count; ++i)
    angles[i] = angle_from(axis, {normals[i], normals[count + i], normals[2 * count + i]}) + strays[i];
  return position_of_largest({angles, count});
}

// The lanes are the first floats of each chosen row. Rows are `stride` floats apart.
void sum_of_rows(const float* rows, size_t stride, std::span<const uint32_t> chosen, std::array<float, 8>& sums) {
  const hn::CappedTag<float, 8> d;
  for (size_t k = 0; k < sums.size(); k += hn::Lanes(d)) {
    auto sum = hn::Zero(d);
    for (const uint32_t row : chosen) sum = hn::Add(sum, hn::LoadU(d, rows + row * stride + k));
    hn::StoreU(sum, d, &sums[k]);
  }
}

}  // namespace cooker::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cooker {
namespace {

HWY_EXPORT(take_key);
HWY_EXPORT(position_of_largest);
HWY_EXPORT(farthest_place);
HWY_EXPORT(find_strays);
HWY_EXPORT(widest_angle);
HWY_EXPORT(sum_of_rows);

}  // namespace

int32_t take_key(int32_t key, const std::array<FanChange, 3>& changes, std::span<int32_t> keys) {
  return HWY_DYNAMIC_DISPATCH(take_key)(key, changes, keys);
}

size_t position_of_largest(std::span<const float> values) { return HWY_DYNAMIC_DISPATCH(position_of_largest)(values); }

size_t farthest_place(const Place& center, const float* places, const float* mask, std::span<float> squares) {
  return HWY_DYNAMIC_DISPATCH(farthest_place)(center, places, mask, squares);
}

float find_strays(const FrameTurn& turn, const float* turns, const float* wobbles, const float* mask,
                  std::span<float> strays) {
  return HWY_DYNAMIC_DISPATCH(find_strays)(turn, turns, wobbles, mask, strays);
}

size_t widest_angle(const glm::vec3& axis, const float* normals, const float* strays, std::span<float> angles) {
  return HWY_DYNAMIC_DISPATCH(widest_angle)(axis, normals, strays, angles.data(), angles.size());
}

Place sum_of_places(std::span<const Place> places, std::span<const uint32_t> chosen) {
  Place sum;
  HWY_DYNAMIC_DISPATCH(sum_of_rows)(places[0].data(), sum.size(), chosen, sum);
  return sum;
}

TriangleTraits sum_of_traits(std::span<const TriangleTraits> traits, std::span<const uint32_t> chosen) {
  std::array<float, 8> sums;
  static_assert(offsetof(TriangleTraits, wobble) == sizeof(sums));
  HWY_DYNAMIC_DISPATCH(sum_of_rows)(&traits[0].normal.x, sizeof(TriangleTraits) / sizeof(float), chosen, sums);
  return {.normal = {sums[0], sums[1], sums[2]}, .turn = {sums[3], sums[4], sums[5], sums[6], sums[7]}};
}

}  // namespace cooker
#endif
