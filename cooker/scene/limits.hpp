// The most that an asset may hold. Importers check a count before they allocate for it.
#pragma once

#include <cstdint>
#include <string_view>

namespace cooker {

struct Limits {
  uint64_t file_bytes = uint64_t{4} << 30;
  uint64_t vertices = 100'000'000;  ///< In one primitive.
  uint64_t nodes = 2'000'000;
  uint64_t depth = 50'000;
  uint64_t keys = 10'000'000;  ///< In one channel.
  /// In all decoded arrays together. A small file can name one large array many times.
  uint64_t numbers = 2'000'000'000;
};

/// Larger coordinates, scales and times than this overflow single precision when squared.
inline constexpr double kLargestNumber = 1e18;

/// Throws AssetError if `count` is above `limit`.
void check_limit(std::string_view place, uint64_t count, uint64_t limit, std::string_view what);

}  // namespace cooker
