#include "meshlets/kernels.hpp"

#include <algorithm>
#include <bit>

#include "meshlets/facing.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meshlets/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cooker::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

int32_t least_of(std::span<const int32_t> keys) {
  const hn::CappedTag<int32_t, kColumnStep> d;
  auto least = hn::LoadU(d, keys.data());
  for (size_t i = hn::Lanes(d); i < keys.size(); i += hn::Lanes(d)) least = hn::Min(least, hn::LoadU(d, &keys[i]));
  return hn::GetLane(hn::MinOfLanes(d, least));
}

size_t first_largest(std::span<const float> values) {
  const hn::CappedTag<float, kColumnStep> d;
  auto largest = hn::LoadU(d, values.data());
  for (size_t i = hn::Lanes(d); i < values.size(); i += hn::Lanes(d))
    largest = hn::Max(largest, hn::LoadU(d, &values[i]));
  largest = hn::MaxOfLanes(d, largest);
  for (size_t i = 0; i < values.size(); i += hn::Lanes(d)) {
    const intptr_t lane = hn::FindFirstTrue(d, hn::Eq(hn::LoadU(d, &values[i]), largest));
    if (lane >= 0) return i + static_cast<size_t>(lane);
  }
  return 0;
}

void distances_squared(std::span<const float> point, const float* columns, std::span<const float> extras,
                       std::span<float> squares) {
  const hn::CappedTag<float, kColumnStep> d;
  for (size_t i = 0; i < squares.size(); i += hn::Lanes(d)) {
    auto sum = hn::LoadU(d, &extras[i]);
    for (size_t k = 0; k < point.size(); ++k) {
      const auto offset = hn::Sub(hn::LoadU(d, columns + k * squares.size() + i), hn::Set(d, point[k]));
      sum = hn::Add(sum, hn::Mul(offset, offset));
    }
    hn::StoreU(sum, d, &squares[i]);
  }
}

// Plain, because compilers vectorise it for this instruction set as it is.
void add_angles_from(const glm::vec3& toward, const float* __restrict normals, std::span<const float> extras,
                     float* __restrict angles) {
  const glm::vec3 axis = toward;
  const size_t count = extras.size() / kColumnStep * kColumnStep;
  for (size_t i = 0; i < count; ++i)
    angles[i] = angle_from(axis, {normals[i], normals[count + i], normals[2 * count + i]}) + extras[i];
}

}  // namespace cooker::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cooker {
namespace {

HWY_EXPORT(least_of);
HWY_EXPORT(first_largest);
HWY_EXPORT(distances_squared);
HWY_EXPORT(add_angles_from);

}  // namespace

int32_t least_key(std::span<const int32_t> keys) { return HWY_DYNAMIC_DISPATCH(least_of)(keys); }

size_t position_of_largest(std::span<const float> values) { return HWY_DYNAMIC_DISPATCH(first_largest)(values); }

void squared_distances_from(std::span<const float> point, const float* columns, std::span<const float> extras,
                            std::span<float> squares) {
  HWY_DYNAMIC_DISPATCH(distances_squared)(point, columns, extras, squares);
}

void angles_from(const glm::vec3& axis, const float* normals, std::span<const float> extras, std::span<float> angles) {
  HWY_DYNAMIC_DISPATCH(add_angles_from)(axis, normals, extras, angles.data());
}

}  // namespace cooker
#endif
