#include "import/gltf/container.hpp"

#include <cstring>

#include "scene/diagnostics.hpp"

namespace cooker::gltf {
namespace {

uint32_t word_at(std::string_view bytes, size_t offset) {
  uint32_t word = 0;
  std::memcpy(&word, &bytes[offset], sizeof word);
  return word;
}

}  // namespace

Chunks split_container(std::string_view bytes) {
  if (!bytes.starts_with("glTF")) return {bytes, {}};
  if (bytes.size() < 20) fail("GLB header: the file is truncated at {} bytes", bytes.size());
  if (word_at(bytes, 4) != 2) fail("GLB header: version {} is not supported, only version 2", word_at(bytes, 4));
  const size_t length = word_at(bytes, 8);
  if (length > bytes.size()) fail("GLB header: the file is truncated: it has {} of its {} bytes", bytes.size(), length);

  std::string_view text, binary;
  for (size_t offset = 12, index = 0; offset + 8 <= length; ++index) {
    const size_t size = word_at(bytes, offset);
    const std::string_view type = bytes.substr(offset + 4, 4);
    offset += 8;
    if (size > length - offset) fail("GLB chunk {}: its {} bytes run past the end of the file", index, size);
    if (index == 0 && type == "JSON") text = bytes.substr(offset, size);
    if (index == 1 && type == std::string_view("BIN\0", 4)) binary = bytes.substr(offset, size);
    offset += size;
  }
  if (text.empty()) fail("GLB chunk 0: it is not JSON");
  return {text, binary};
}

Container open_container(std::string_view bytes) {
  const Chunks chunks = split_container(bytes);
  return {parse_json(chunks.json), chunks.binary};
}

}  // namespace cooker::gltf
