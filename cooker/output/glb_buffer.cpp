#include "output/glb_buffer.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

using Json = nlohmann::ordered_json;

Json describe(int component_type, size_t numbers, size_t width) {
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

size_t GlbBuffer::add_accessor(std::span<const std::byte> bytes, Target target, Json accessor) {
  const std::string_view data(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  if (target == kOther && data.size() <= 4096) {
    const auto [known, added] = small_.emplace(accessor.dump().append(data), accessors_.size());
    if (!added) return known->second;
  }
  accessor["bufferView"] = views_.size();
  views_.push_back({{"buffer", 0}, {"byteOffset", bytes_.size()}, {"byteLength", data.size()}});
  if (target != kOther) views_.back()["target"] = static_cast<int>(target);
  bytes_.append(data).append(padding(data.size()), '\0');
  accessors_.push_back(std::move(accessor));
  return accessors_.size() - 1;
}

size_t GlbBuffer::add(std::span<const float> numbers, size_t width, Target target, bool with_range) {
  Json accessor = describe(5126, numbers.size(), width);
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
    return add_accessor(std::as_bytes(std::span(narrow)), target, describe(5123, integers.size(), width));
  }
  if (target == kVertices) fail("glTF cannot hold a skin of more than 65535 joints");
  return add_accessor(std::as_bytes(integers), target, describe(5125, integers.size(), width));
}

std::string GlbBuffer::finish(Json document) const {
  if (!bytes_.empty()) {
    document["accessors"] = accessors_;
    document["bufferViews"] = views_;
    document["buffers"] = {{{"byteLength", bytes_.size()}}};
  }
  std::string text = document.dump(-1, ' ', false, Json::error_handler_t::replace);
  text.append(padding(text.size()), ' ');
  const uint64_t size = uint64_t{20} + text.size() + (bytes_.empty() ? 0 : 8 + bytes_.size());
  if (size > UINT32_MAX) fail("it does not fit the 4 GiB that a GLB file holds");
  std::string file = "glTF";
  append_word(file, 2);
  append_word(file, size);
  append_word(file, text.size());
  file.append("JSON").append(text);
  if (bytes_.empty()) return file;
  append_word(file, bytes_.size());
  file.append("BIN\0", 4).append(bytes_);
  return file;
}

}  // namespace cooker
