#pragma once

#include <string_view>

namespace cooker {

/// The media type of an image that glTF or one of its extensions can hold, by its signature. Empty for anything else.
inline std::string_view image_type(std::string_view bytes) {
  const auto has = [&](size_t offset, std::string_view signature) {
    return offset <= bytes.size() && bytes.substr(offset).starts_with(signature);
  };
  if (has(0, "\x89PNG\r\n\x1A\n")) return "image/png";
  if (has(0, "\xFF\xD8\xFF")) return "image/jpeg";
  if (has(0, "RIFF") && has(8, "WEBP")) return "image/webp";
  if (has(0, "\xABKTX 20")) return "image/ktx2";
  if (has(4, "ftypavif")) return "image/avif";
  if (has(0, "DDS ")) return "image/vnd-ms.dds";
  return {};
}

/// Whether glTF holds it without an extension.
inline bool is_png_or_jpeg(std::string_view bytes) {
  const std::string_view type = image_type(bytes);
  return type == "image/png" || type == "image/jpeg";
}

}  // namespace cooker
