#include "import/text.hpp"

#include <array>
#include <cstdint>

namespace cooker {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  size_t unit_size;
  bool big_endian;
};

uint32_t code_unit(std::string_view bytes, size_t offset, WideEncoding encoding) {
  uint32_t unit = 0;
  for (size_t i = 0; i < encoding.unit_size; ++i) {
    const size_t byte = encoding.big_endian ? i : encoding.unit_size - 1 - i;
    unit = unit << 8 | static_cast<uint8_t>(bytes[offset + byte]);
  }
  return unit;
}

// Every text format starts with a mark or with an ASCII character, whose zero bytes give the encoding away.
std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  constexpr WideEncoding kWidestFirst[] = {{4, false}, {4, true}, {2, false}, {2, true}};
  for (const WideEncoding encoding : kWidestFirst) {
    if (bytes.size() < encoding.unit_size) continue;
    const uint32_t first = code_unit(bytes, 0, encoding);
    if (first == 0xFEFF || (first > 0 && first < 0x80)) return encoding;
  }
  return std::nullopt;
}

void append_utf8(uint32_t code_point, std::string& text) {
  if (code_point > 0x10FFFF || (code_point >= 0xD800 && code_point < 0xE000)) code_point = 0xFFFD;
  constexpr uint32_t kLeads[] = {0x00, 0xC0, 0xE0, 0xF0};
  const int continuations = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads[continuations] | code_point >> (6 * continuations));
  for (int i = continuations - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code_point >> (6 * i) & 0x3F));
}

std::string wide_to_utf8(std::string_view bytes, WideEncoding encoding) {
  std::string text;
  const size_t step = encoding.unit_size;
  for (size_t offset = 0; offset + step <= bytes.size(); offset += step) {
    uint32_t code_point = code_unit(bytes, offset, encoding);
    const uint32_t next = offset + 2 * step <= bytes.size() ? code_unit(bytes, offset + step, encoding) : 0;
    const bool surrogate_pair = code_point >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10;
    if (surrogate_pair) {
      code_point = 0x10000 + ((code_point & 0x3FF) << 10 | (next & 0x3FF));
      offset += step;
    }
    append_utf8(code_point, text);
  }
  return text;
}

}  // namespace

std::optional<std::string> decode_text(std::string_view bytes) {
  const std::optional<WideEncoding> encoding = wide_encoding_of(bytes);
  std::string text = encoding ? wide_to_utf8(bytes, *encoding) : std::string(bytes);
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  size_t start = 0;
  while (std::string_view(text).substr(start).starts_with(kMark)) start += kMark.size();
  text.erase(0, start);
  text.erase(text.find_last_not_of("\0\x1A"sv) + 1);  // Padding, and the end-of-file character of DOS.
  if (text.find('\0') != text.npos) return std::nullopt;
  return text;
}

std::optional<std::string> decode_base64(std::string_view text) {
  constexpr std::string_view kAlphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<uint8_t, 256> values{};  // One above the digit's value.
  for (size_t i = 0; i < kAlphabet.size(); ++i)
    values[static_cast<uint8_t>(kAlphabet[i])] = static_cast<uint8_t>(i + 1);
  std::string bytes;
  bytes.reserve(text.size() / 4 * 3);
  uint32_t bits = 0, count = 0;
  for (const char c : text.substr(0, text.find_last_not_of('=') + 1)) {
    const uint8_t value = values[static_cast<uint8_t>(c)];
    if (value == 0) return std::nullopt;
    bits = bits << 6 | (value - 1U);
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count);
  }
  return bytes;
}

}  // namespace cooker
