// A least-significant-digit radix sort of 32-bit keys. An entry is its key above its item's index.
#include "strict_float.hpp"

#include <boundsmith/sort.hpp>

#include <bit>
#include <numeric>

#include "arithmetic.hpp"

namespace boundsmith {

using namespace detail;

namespace {

constexpr int kDigitBits = 11;
constexpr int kPasses = 3;
constexpr uint32_t kBuckets = 1U << kDigitBits;
constexpr size_t kLeastRadixCount = 256;  // Below this, clearing the counters costs more than comparing.

uint32_t digit(uint64_t entry, int pass) { return static_cast<uint32_t>(entry >> (32 + kDigitBits * pass)) % kBuckets; }

// An unsigned integer that orders as the depth does. A float's bits are a sign and a magnitude, so a negative one has
// all of them flipped, and a positive one only its sign.
uint32_t ordered_bits(float depth) {
  constexpr uint32_t kSignBit = 0x80000000;
  constexpr uint32_t kOrderedInfinity = 0xFF800000;
  const auto bits = std::bit_cast<uint32_t>(depth + 0.0F);  // The sum turns -0 into 0.
  const uint32_t flipped = (bits & kSignBit) == 0 ? kSignBit : UINT32_MAX;
  return is_nan(depth) ? kOrderedInfinity : bits ^ flipped;
}

// Writes keys that sort into drawing order. Each loop is simple enough for compilers to vectorise.
template <typename Measure>
void write_keys(const SortItems& items, const SortView& view, Measure measure, uint32_t* keys) {
  const uint32_t direction = view.order == SortOrder::kBackToFront ? UINT32_MAX : 0;
  const auto to_key = [&](float depth) { return ordered_bits(depth) ^ direction; };
  const Vec3 eye = view.eye;
  const size_t count = items.centers.size();
  if (items.biases.empty()) {
    for (size_t i = 0; i < count; ++i) keys[i] = to_key(measure(sub(items.centers[i], eye)));
  } else {
    for (size_t i = 0; i < count; ++i) keys[i] = to_key(measure(sub(items.centers[i], eye)) + items.biases[i]);
  }
}

uint64_t entry_of(const uint32_t* keys, size_t i) { return uint64_t{keys[i]} << 32 | i; }
uint32_t index_of(uint64_t entry) { return static_cast<uint32_t>(entry); }
bool have_one_key(uint64_t a, uint64_t b) { return a >> 32 == b >> 32; }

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

// Sorts each run of entries that have one key, with their ids in the place of that key.
void break_ties(std::span<uint64_t> entries, std::span<const uint32_t> ids) {
  auto run = std::adjacent_find(entries.begin(), entries.end(), have_one_key);
  while (run != entries.end()) {
    const auto end = std::find_if_not(run, entries.end(), [&](uint64_t entry) { return have_one_key(entry, *run); });
    for (uint64_t& entry : std::span(run, end)) entry = entry_of(ids.data(), index_of(entry));
    std::sort(run, end);
    run = std::adjacent_find(end, entries.end(), have_one_key);
  }
}

}  // namespace

bool sort_draws(const SortItems& items, const SortView& view, std::span<uint64_t> scratch, std::span<uint32_t> order) {
  const size_t count = items.centers.size();
  if (count > UINT32_MAX || items.ids.size() < count || (!items.biases.empty() && items.biases.size() < count) ||
      scratch.size() < sort_scratch_size(count) || order.size() < count) {
    return false;
  }
  uint32_t* keys = order.data();  // Free until the end.
  const auto distance = [](const Vec3& offset) { return root(dot(offset, offset)); };
  const auto depth = [forward = view.forward](const Vec3& offset) { return dot(offset, forward); };
  if (view.key == SortKey::kDistance) {
    write_keys(items, view, distance, keys);
  } else {
    write_keys(items, view, depth, keys);
  }
  if (count < kLeastRadixCount) {
    for (size_t i = 0; i < count; ++i) scratch[i] = entry_of(keys, i);
    std::sort(scratch.data(), scratch.data() + count);
  } else {
    radix_sort(keys, count, scratch.data(), scratch.data() + count);
  }
  break_ties(scratch.first(count), items.ids);
  for (size_t i = 0; i < count; ++i) order[i] = index_of(scratch[i]);
  return true;
}

}  // namespace boundsmith
