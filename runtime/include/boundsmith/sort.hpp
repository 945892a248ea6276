// Draw order by the centre of the bounds, which is right where an object's origin is not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <boundsmith/geometry.hpp>

namespace boundsmith {

enum class SortKey : uint32_t {
  kViewDepth = 0,  ///< Along `forward`.
  kDistance = 1,   ///< From the eye, so turning the camera leaves the order alone.
};

enum class SortOrder : uint32_t { kBackToFront = 0, kFrontToBack = 1 };

struct SortView {
  Vec3 eye;
  Vec3 forward = {0, 0, -1};  ///< Unit length.
  SortKey key = SortKey::kViewDepth;
  SortOrder order = SortOrder::kBackToFront;
};

struct SortItems {
  std::span<const Vec3> centers;  ///< In world space. A NaN counts as infinitely far.
  std::span<const uint32_t> ids;  ///< Distinct and stable from frame to frame: the smaller goes first on a tie.
  std::span<const float> biases;  ///< Optional. Each is added to its item's depth or distance.
};

/// How many elements of scratch sorting `count` items takes.
constexpr size_t sort_scratch_size(size_t count) { return 2 * count; }

/// Writes the items' indices to `order`, first to draw first. Which ids come when does not depend on the input's order.
/// Returns false, and writes nothing, if an array is too short.
[[nodiscard]] BOUNDSMITH_API bool sort_draws(const SortItems& items, const SortView& view, std::span<uint64_t> scratch,
                                             std::span<uint32_t> order);

}  // namespace boundsmith
