// A least-significant-digit radix sort of 32-bit keys. An entry is its key above its item's index.
#include <boundsmith/sort.hpp>

#include <bit>
#include <numeric>
#include <utility>

#include "arithmetic.hpp"

namespace boundsmith {

using namespace detail;

namespace {

constexpr int kDigitBits = 11;
constexpr int kPasses = 3;
constexpr uint32_t kBuckets = 1U << kDigitBits;
constexpr size_t kLeastRadixCount = 256;  // Below this, clearing the counters costs more than comparing.

uint32_t digit(uint64_t entry, int pass) { return static_cast<uint32_t>(entry >> (32 + kDigitBits * pass)) % kBuckets; }

// Writes keys that order as unsigned integers do. Each loop is simple enough for compilers to vectorise.
template <typename Measure>
void write_keys(const SortItems& items, const SortView& view, Measure measure, uint32_t* keys) {
  const uint32_t direction = view.order == SortOrder::kBackToFront ? UINT32_MAX : 0;
  const auto to_key = [&](float depth) {
    const auto bits = std::bit_cast<uint32_t>(depth + 0.0F);  // The sum turns -0 into 0.
    const uint32_t ordered = bits ^ (bits >> 31 == 0 ? 0x80000000 : UINT32_MAX);
    return ((bits & 0x7FFFFFFF) >= 0x7F800001 ? 0xFF800000 : ordered) ^ direction;  // A NaN takes infinity's key.
  };
  const Vec3 eye = view.eye;
  const size_t count = items.centers.size();
  if (items.biases.empty()) {
    for (size_t i = 0; i < count; ++i) keys[i] = to_key(measure(sub(items.centers[i], eye)));
  } else {
    for (size_t i = 0; i < count; ++i) keys[i] = to_key(measure(sub(items.centers[i], eye)) + items.biases[i]);
  }
}

uint64_t entry_of(const uint32_t* keys, size_t i) { return uint64_t{keys[i]} << 32 | i; }

// Leaves the sorted entries in `entries`.
void radix_sort(const uint32_t* keys, size_t count, uint64_t* entries, uint64_t* spare) {
  uint32_t starts[kPasses][kBuckets] = {};
  for (size_t i = 0; i < count; ++i) {
    for (int pass = 0; pass < kPasses; ++pass) ++starts[pass][digit(entry_of(keys, i), pass)];
  }
  for (uint32_t(&sizes)[kBuckets] : starts) std::exclusive_scan(sizes, sizes + kBuckets, sizes, 0U);
  const auto place = [&](uint64_t entry, int pass, uint64_t* to) {
    const uint32_t at = starts[pass][digit(entry, pass)]++;
    to[at] = entry;
#ifdef __GNUC__
    __builtin_prefetch(to + std::min<size_t>(at + 4, count), 1);  // No hardware follows 2,048 streams.
#endif
  };
  for (size_t i = 0; i < count; ++i) place(entry_of(keys, i), 0, entries);
  for (const uint64_t entry : std::span(entries, count)) place(entry, 1, spare);
  for (const uint64_t entry : std::span(spare, count)) place(entry, 2, entries);
}

void write_order(std::span<uint64_t> entries, std::span<const uint32_t> ids, uint32_t* order) {
  const auto tied = [](uint64_t a, uint64_t b) { return (a ^ b) >> 32 == 0; };
  for (auto run = entries.begin(); (run = std::adjacent_find(run, entries.end(), tied)) != entries.end();) {
    const auto end = std::find_if_not(run, entries.end(), [&](uint64_t entry) { return tied(entry, *run); });
    for (uint64_t& entry : std::span(run, end)) entry = entry_of(ids.data(), static_cast<uint32_t>(entry));
    std::sort(std::exchange(run, end), end);  // The ids have taken the place of the keys.
  }
  for (const uint64_t entry : entries) *order++ = static_cast<uint32_t>(entry);
}

}  // namespace

bool sort_draws(const SortItems& items, const SortView& view, std::span<uint64_t> scratch, std::span<uint32_t> order) {
  const size_t count = items.centers.size();
  if (count > UINT32_MAX || items.ids.size() < count || (!items.biases.empty() && items.biases.size() < count) ||
      scratch.size() < sort_scratch_size(count) || order.size() < count) {
    return false;
  }
  uint32_t* keys = order.data();  // Free until the end.
  const auto distance = [](const Vec3& offset) { return std::sqrt(dot(offset, offset)); };
  const auto depth = [forward = view.forward](const Vec3& offset) { return dot(offset, forward); };
  view.key == SortKey::kDistance ? write_keys(items, view, distance, keys) : write_keys(items, view, depth, keys);
  if (count < kLeastRadixCount) {
    for (size_t i = 0; i < count; ++i) scratch[i] = entry_of(keys, i);
    std::sort(scratch.data(), scratch.data() + count);
  } else {
    radix_sort(keys, count, scratch.data(), scratch.data() + count);
  }
  write_order(scratch.first(count), items.ids, order.data());
  return true;
}

}  // namespace boundsmith
