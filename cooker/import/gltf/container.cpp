#include "import/gltf/container.hpp"

#include <cstring>

#include "import/text.hpp"
#include "scene/diagnostics.hpp"

namespace cooker::gltf {
namespace {

// Each level of nesting costs a byte in the file and a hundred in memory, so it is limited before anything is parsed.
void check_nesting(std::string_view text) {
  constexpr int kDeepest = 128;
  int depth = 0;
  bool in_string = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (c == '\\') ++i;
    } else if (c == '[' || c == '{') {
      if (++depth > kDeepest) fail("JSON, byte {}: it is nested more than {} deep", i, kDeepest);
    } else if ((c == ']' || c == '}') && depth > 0) {
      --depth;
    }
  }
}

nlohmann::json parse(std::string_view bytes) {
  const std::optional<std::string> text = decode_text(bytes);
  if (!text) fail("the JSON is invalid: it holds binary data");
  check_nesting(*text);
  try {
    return nlohmann::json::parse(valid_utf8(*text));  // Old exporters write names in a local code page.
  } catch (const nlohmann::json::exception& error) {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(' ') + 1);            // The library's own error id.
    cause = cause.substr(0, cause.find("; last read"));  // What follows can be megabytes of base64.
    fail("the JSON is invalid or truncated: {}", printable(cause.substr(0, 200)));
  }
}

uint32_t word_at(std::string_view bytes, size_t offset) {
  uint32_t word = 0;
  std::memcpy(&word, &bytes[offset], sizeof word);
  return word;
}

}  // namespace

Container open_container(std::string_view bytes) {
  if (!bytes.starts_with("glTF")) return {parse(bytes), {}};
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
  return {parse(text), binary};
}

}  // namespace cooker::gltf
