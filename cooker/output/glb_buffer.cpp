#include "output/glb_buffer.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

// glTF's numbers for component types.
constexpr int kUnsignedShort = 5123, kUnsignedInt = 5125, kFloat = 5126;

// The longest array that is looked up among those already stored.
constexpr size_t kMostSharedBytes = 4096;

GltfJson describe(int component_type, size_t numbers, size_t width) {
  return {{"componentType", component_type},
          {"count", numbers / width},
          {"type", width == 1    ? "SCALAR"
                   : width == 16 ? "MAT4"
                                 : fmt::format("VEC{}", width)}};
}

void append_word(std::string& bytes, size_t word) {
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift & 0xFF);
}

size_t padding(size_t size) { return (4 - size % 4) % 4; }

}  // namespace

GlbBuffer::GlbBuffer(GltfJson& document)
    : buffer_index_(elements_at(document, {"buffers"}).size()),
      first_view_(elements_at(document, {"bufferViews"}).size()),
      first_accessor_(elements_at(document, {"accessors"}).size()) {}

size_t GlbBuffer::add_view(std::string_view data, Target target) {
  GltfJson view = {{"buffer", buffer_index_}, {"byteOffset", bytes_.size()}, {"byteLength", data.size()}};
  if (target != kOther) view["target"] = static_cast<int>(target);
  views_.push_back(std::move(view));
  bytes_.append(data).append(padding(data.size()), '\0');
  return first_view_ + views_.size() - 1;
}

size_t GlbBuffer::add_accessor(std::span<const std::byte> bytes, Target target, GltfJson accessor) {
  const std::string_view data(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  const size_t index = first_accessor_ + accessors_.size();
  if (target == kOther && data.size() <= kMostSharedBytes) {
    const auto [known, added] = small_.emplace(accessor.dump().append(data), index);
    if (!added) return known->second;
  }
  accessor["bufferView"] = add_view(data, target);
  accessors_.push_back(std::move(accessor));
  return index;
}

size_t GlbBuffer::add(std::span<const float> numbers, size_t width, Target target, bool with_range) {
  GltfJson accessor = describe(kFloat, numbers.size(), width);
  if (with_range) {
    std::vector<float> low(numbers.data(), numbers.data() + width), high = low;
    for (size_t i = 0; i < numbers.size(); ++i) {
      low[i % width] = std::min(low[i % width], numbers[i]);
      high[i % width] = std::max(high[i % width], numbers[i]);
    }
    accessor["min"] = low;
    accessor["max"] = high;
  }
  return add_accessor(std::as_bytes(numbers), target, std::move(accessor));
}

size_t GlbBuffer::add(std::span<const uint32_t> integers, size_t width, Target target) {
  if (*std::max_element(integers.begin(), integers.end()) < UINT16_MAX) {
    const std::vector<uint16_t> narrow(integers.begin(), integers.end());
    return add_accessor(std::as_bytes(std::span(narrow)), target, describe(kUnsignedShort, integers.size(), width));
  }
  if (target == kVertices) fail("glTF cannot hold a skin of more than 65535 joints");
  return add_accessor(std::as_bytes(integers), target, describe(kUnsignedInt, integers.size(), width));
}

std::string GlbBuffer::append_to(GltfJson& document) && {
  if (bytes_.empty()) return {};
  for (GltfJson& accessor : accessors_) document["accessors"].push_back(std::move(accessor));
  for (GltfJson& view : views_) document["bufferViews"].push_back(std::move(view));
  document["buffers"].push_back(GltfJson::object({{"byteLength", bytes_.size()}}));
  return std::move(bytes_);
}

std::string pack_glb(const GlbDocument& document) {
  std::string text = document.json.dump(-1, ' ', false, GltfJson::error_handler_t::replace);
  text.append(padding(text.size()), ' ');
  const size_t binary_size = document.bytes.size() + padding(document.bytes.size());
  const uint64_t size = uint64_t{20} + text.size() + (binary_size == 0 ? 0 : 8 + binary_size);
  if (size > UINT32_MAX) fail("it does not fit the 4 GiB that a GLB file holds");
  std::string file = "glTF";
  append_word(file, 2);
  append_word(file, size);
  append_word(file, text.size());
  file.append("JSON").append(text);
  if (binary_size == 0) return file;
  append_word(file, binary_size);
  file.append("BIN\0", 4).append(document.bytes).append(padding(document.bytes.size()), '\0');
  return file;
}

}  // namespace cooker
