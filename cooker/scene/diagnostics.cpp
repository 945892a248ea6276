#include "scene/diagnostics.hpp"

#include <algorithm>

namespace cooker {
namespace {

unsigned byte_at(std::string_view text, size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0; }

// The length of the well-formed sequence that the text starts with, or 0 (Unicode, table 3-7).
size_t sequence_length(std::string_view text) {
  const unsigned lead = byte_at(text, 0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (size_t i = 1; i < length; ++i, low = 0x80, high = 0xBF) {
    if (byte_at(text, i) < low || byte_at(text, i) > high) return 0;
  }
  return length;
}

}  // namespace

void Occurrences::add(std::string description, double size) {
  if (count_++ > 0 && size <= largest_) return;
  description_ = std::move(description);
  largest_ = size;
}

std::string Occurrences::text() const {
  return count_ > 1 ? fmt::format("{} (and {} more)", description_, count_ - 1) : description_;
}

std::string valid_utf8(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (true) {
    size_t valid = 0;
    while (valid < text.size()) {
      const size_t length = byte_at(text, valid) < 0x80 ? 1 : sequence_length(text.substr(valid));
      if (length == 0) break;
      valid += length;
    }
    result += text.substr(0, valid);
    if (valid == text.size()) return result;
    result += "\xEF\xBF\xBD";
    text.remove_prefix(valid + 1);
  }
}

std::string printable(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), [](char c) { return c >= ' ' && c <= '~'; })) return std::string(text);
  const std::string valid = valid_utf8(text);
  std::string result;
  for (size_t i = 0; i < valid.size(); ++i) {
    const unsigned byte = byte_at(valid, i);
    if (byte == 0xC2 && byte_at(valid, i + 1) < 0xA0) {  // U+0080 to U+009F are terminal controls too.
      result += fmt::format("\\x{:02x}", byte_at(valid, ++i));
    } else if (byte < 0x20 || byte == 0x7F) {
      result += fmt::format("\\x{:02x}", byte);
    } else {
      result += valid[i];
    }
  }
  return result;
}

std::string in_quotes(std::string_view name) { return '"' + printable(name) + '"'; }

std::string label(std::string_view kind, size_t index, std::string_view name) {
  return fmt::format("{} {}", kind, name.empty() ? std::to_string(index) : in_quotes(name));
}

std::string shown(const std::filesystem::path& path) { return printable(to_utf8(path)); }

std::string to_utf8(const std::filesystem::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

std::filesystem::path to_path(std::string_view utf8) { return std::u8string(utf8.begin(), utf8.end()); }

}  // namespace cooker
