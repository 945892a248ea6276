#include "import/gltf/buffers.hpp"

#include <array>
#include <charconv>

#include <meshoptimizer.h>

#include "import/read_file.hpp"
#include "scene/diagnostics.hpp"

namespace cooker::gltf {
namespace {

// A '%' that starts no escape stands for itself, as it does in browsers. A '+' is never a space.
std::string decode_percent(std::string_view text) {
  std::string result;
  for (size_t i = 0; i < text.size(); ++i) {
    uint8_t byte = 0;
    const char* digits = text.data() + i + 1;
    const bool escape =
        text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    result += escape ? static_cast<char>(byte) : text[i];
    if (escape) i += 2;
  }
  return result;
}

std::string decode_base64(std::string_view text) {
  constexpr std::string_view kAlphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<uint8_t, 256> values{};  // One above the digit's value.
  for (size_t i = 0; i < kAlphabet.size(); ++i)
    values[static_cast<uint8_t>(kAlphabet[i])] = static_cast<uint8_t>(i + 1);
  std::string bytes;
  uint32_t bits = 0, count = 0;
  for (const char c : text.substr(0, text.find_last_not_of('=') + 1)) {
    const uint8_t value = values[static_cast<uint8_t>(c)];
    if (value == 0) fail("its data URI is not valid base64");
    bits = bits << 6 | (value - 1U);
    count += 6;
    if (count >= 8) bytes += static_cast<char>(bits >> (count -= 8));
  }
  return bytes;
}

// meshoptimizer asserts what is checked here.
std::string decompress(const std::string& place, const Json& how, std::string_view source) {
  const auto count = how["count"].get<size_t>(), stride = how["byteStride"].get<size_t>();
  const auto mode = how["mode"].get<std::string>(), filter = how.value("filter", "NONE");
  const bool attributes = mode == "ATTRIBUTES" && stride > 0 && stride <= 256 && stride % 4 == 0;
  const bool indices = (mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0)) && (stride == 2 || stride == 4);
  const bool filtered = attributes && ((filter == "OCTAHEDRAL" && stride <= 8) ||
                                       (filter == "QUATERNION" && stride == 8) || filter == "EXPONENTIAL");
  if (!(attributes || indices) || !(filtered || filter == "NONE")) {
    fail("{}: mode {} and filter {} do not fit {} elements of {} bytes", place, in_quotes(mode), in_quotes(filter),
         count, stride);
  }
  std::string bytes(count * stride, '\0');
  auto* decode = meshopt_decodeVertexBuffer;
  if (mode == "INDICES") decode = meshopt_decodeIndexSequence;
  if (mode == "TRIANGLES") decode = meshopt_decodeIndexBuffer;
  if (decode(bytes.data(), count, stride, reinterpret_cast<const unsigned char*>(source.data()), source.size()) != 0) {
    fail("{}: its EXT_meshopt_compression data is damaged", place);
  }
  if (filter == "OCTAHEDRAL") meshopt_decodeFilterOct(bytes.data(), count, stride);
  if (filter == "QUATERNION") meshopt_decodeFilterQuat(bytes.data(), count, stride);
  if (filter == "EXPONENTIAL") meshopt_decodeFilterExp(bytes.data(), count, stride);
  return bytes;
}

}  // namespace

void Buffers::spend(std::string_view place, uint64_t numbers) {
  spent_ += std::min(numbers, UINT64_MAX / 2);
  check_limit(place, spent_, limits_.numbers, "numbers in all");
}

std::string Buffers::load(const std::string& uri) {
  if (uri.starts_with("data:")) {
    const size_t comma = uri.find(',');
    if (comma == uri.npos) fail("its data URI has no comma");
    const std::string data = decode_percent(std::string_view(uri).substr(comma + 1));
    return std::string_view(uri).substr(0, comma).ends_with(";base64") ? decode_base64(data) : data;
  }
  std::string name = decode_percent(uri);
  std::replace(name.begin(), name.end(), '\\', '/');
  const bool has_scheme = uri.find(':') < uri.find('/');
  if (has_scheme || name.empty() || name[0] == '/' || name.find('\0') != name.npos ||
      to_path(valid_utf8(name)).has_root_path()) {
    fail("{} is not a relative path; buffers are read from local files only", in_quotes(uri.substr(0, 200)));
  }
  if (valid_utf8(name) != name) fail("the escapes in {} are not UTF-8", in_quotes(uri));
  files_.push_back(name);
  return read_asset_file(folder_ / to_path(name), limits_.file_bytes);
}

std::string_view Buffers::buffer(size_t index) {
  const Json& entry = container_.json["buffers"][index];
  std::string_view bytes = container_.binary_chunk;
  try {
    if (entry.contains("uri")) {
      if (!loaded_.contains(index)) {
        loaded_[index] = load(entry["uri"].get<std::string>());
        spend("its data", loaded_[index].size() / 4);
      }
      bytes = loaded_[index];
    } else if (index != 0 || bytes.empty()) {
      fail("it has no URI, and there is no GLB chunk for it");
    }
  } catch (const AssetError& error) {
    fail("buffer {}: {}", index, error.what());
  }
  const auto length = entry["byteLength"].get<size_t>();
  if (bytes.size() < length) fail("buffer {}: it is truncated: it has {} of its {} bytes", index, bytes.size(), length);
  return bytes.substr(0, length);
}

std::string_view Buffers::slice(const std::string& place, const Json& range) {
  const std::string_view bytes = buffer(range["buffer"].get<size_t>());
  const auto offset = range.value("byteOffset", uint64_t{0}), length = range["byteLength"].get<uint64_t>();
  if (offset + length > bytes.size()) {
    fail("{}: it ends at byte {}, beyond its buffer ({} bytes)", place, offset + length, bytes.size());
  }
  return bytes.substr(offset, length);
}

std::string_view Buffers::view(size_t index) {
  const Json& entry = container_.json["bufferViews"][index];
  const std::string place = fmt::format("buffer view {}", index);
  const Json& how = extension(entry, "EXT_meshopt_compression");
  if (how.is_null()) return slice(place, entry);
  if (!decompressed_.contains(index)) {
    const uint64_t size = how["count"].get<uint64_t>() * how["byteStride"].get<uint64_t>();
    const std::string_view source = slice(place, how);
    // No meshoptimizer codec shrinks data more than 64 times.
    if (size / 64 > source.size()) fail("{}: {} compressed bytes cannot hold {}", place, source.size(), size);
    spend(place, size / 4);
    decompressed_[index] = decompress(place, how, source);
  }
  return decompressed_[index];
}

}  // namespace cooker::gltf
