#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace cooker::fbx {

/// The number that is stored at `bytes`, which need not be aligned.
template <typename T>
T load(const char* bytes, bool big_endian) {
  std::array<char, sizeof(T)> copy;
  std::memcpy(copy.data(), bytes, sizeof(T));
  if (big_endian != (std::endian::native == std::endian::big)) std::reverse(copy.begin(), copy.end());
  return std::bit_cast<T>(copy);
}

}  // namespace cooker::fbx
