#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include <nlohmann/json.hpp>

namespace cooker {

/// A GLB's binary chunk, with its buffer views and accessors. Each `add` returns an accessor's index.
class GlbBuffer {
 public:
  enum Target : int { kOther = 0, kVertices = 34962, kIndices = 34963 };

  /// Elements are `width` numbers each. `with_range` records their least and greatest, which positions and times need.
  size_t add(std::span<const float> numbers, size_t width, Target target, bool with_range = false);
  size_t add(std::span<const uint32_t> integers, size_t width, Target target);

  template <typename Vector>
  size_t add_vectors(const std::vector<Vector>& vectors, Target target, bool with_range = false) {
    constexpr size_t kWidth = sizeof(Vector) / sizeof(float);
    return add({reinterpret_cast<const float*>(vectors.data()), vectors.size() * kWidth}, kWidth, target, with_range);
  }

  /// The whole file, given the rest of its JSON.
  std::string finish(nlohmann::ordered_json document) const;

 private:
  size_t add_accessor(std::span<const std::byte> bytes, Target target, nlohmann::ordered_json accessor);

  std::string bytes_;
  nlohmann::ordered_json views_ = nlohmann::ordered_json::array(), accessors_ = nlohmann::ordered_json::array();
  std::unordered_map<std::string, size_t> small_;  // Channels repeat their times, so short arrays are stored once.
};

}  // namespace cooker
