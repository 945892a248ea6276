#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "output/glb_json.hpp"

namespace cooker {

/// The two chunks of a GLB file.
struct GlbDocument {
  GltfJson json;
  std::string bytes;  ///< Buffer 0.
};

/// The whole file. Throws AssetError if it does not fit the format.
std::string pack_glb(const GlbDocument& document);

/// A new buffer, with its buffer views and accessors. Each `add` returns an accessor's index.
class GlbBuffer {
 public:
  enum Target : int { kOther = 0, kVertices = 34962, kIndices = 34963 };

  GlbBuffer() = default;
  /// For a document that has buffers already. It must gain no other accessor, view or buffer before `append_to`.
  explicit GlbBuffer(GltfJson& document);

  /// Elements are `width` numbers each. `with_range` records their least and greatest, which positions and times need.
  size_t add(std::span<const float> numbers, size_t width, Target target, bool with_range = false);
  size_t add(std::span<const uint32_t> integers, size_t width, Target target);

  template <typename Vector>
  size_t add_vectors(const std::vector<Vector>& vectors, Target target, bool with_range = false) {
    constexpr size_t kWidth = sizeof(Vector) / sizeof(float);
    return add({reinterpret_cast<const float*>(vectors.data()), vectors.size() * kWidth}, kWidth, target, with_range);
  }

  /// Returns the index of a view, which has no accessor.
  size_t add_view(std::string_view data, Target target = kOther);

  /// Lists the buffer in the document, unless it is empty, and gives up its bytes.
  std::string append_to(GltfJson& document) &&;

 private:
  size_t add_accessor(std::span<const std::byte> bytes, Target target, GltfJson accessor);

  size_t buffer_index_ = 0, first_view_ = 0, first_accessor_ = 0;
  std::string bytes_;
  std::vector<GltfJson> views_, accessors_;
  std::unordered_map<std::string, size_t> small_;  // Channels repeat their times, so short arrays are stored once.
};

}  // namespace cooker
