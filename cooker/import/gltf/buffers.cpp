#include "import/gltf/buffers.hpp"

#include <algorithm>
#include <charconv>

#include "import/gltf/meshopt.hpp"
#include "import/read_file.hpp"
#include "import/text.hpp"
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

bool is_relative_file_name(const std::string& name) {
  return !name.empty() && name[0] != '/' && name.find('\0') == name.npos && valid_utf8(name) == name &&
         !to_path(name).has_root_path();
}

// What the URI may stand for, the likelier first: some exporters write a file's name without escaping its '%'.
std::vector<std::string> file_names(std::string_view uri) {
  std::vector<std::string> names;
  const bool has_scheme = uri.find(':') < uri.find('/');
  for (std::string name : {decode_percent(uri), std::string(uri)}) {
    std::replace(name.begin(), name.end(), '\\', '/');
    if (has_scheme || name.starts_with('/')) break;
    if (is_relative_file_name(name)) names.push_back(std::move(name));
  }
  if (names.empty())
    fail("{} is not a relative path; buffers are read from local files only", in_quotes(uri.substr(0, 200)));
  return names;
}

}  // namespace

Buffers::Buffers(const Value& root, std::string_view binary_chunk, std::filesystem::path folder, const Limits& limits)
    : buffers_(root["buffers"]),
      views_(root["bufferViews"]),
      binary_chunk_(binary_chunk),
      folder_(std::move(folder)),
      limits_(limits),
      known_(views_.size()) {}

void Buffers::spend(std::string_view place, uint64_t numbers) {
  spent_ += std::min(numbers, UINT64_MAX / 2);
  check_limit(place, spent_, limits_.numbers, "numbers in all");
}

std::string Buffers::load(std::string_view uri) {
  if (uri.starts_with("data:")) {
    const size_t comma = uri.find(',');
    if (comma == uri.npos) fail("its data URI has no comma");
    const std::string data = decode_percent(uri.substr(comma + 1));
    if (!uri.substr(0, comma).ends_with(";base64")) return data;
    std::optional<std::string> bytes = decode_base64(data);
    if (!bytes) fail("its data URI is not valid base64");
    return std::move(*bytes);
  }
  const std::vector<std::string> names = file_names(uri);
  std::filesystem::path path = folder_ / to_path(names[0]);
  for (const std::string& name : names) {
    if (std::find(files_.begin(), files_.end(), name) == files_.end()) files_.push_back(name);
    std::error_code error;
    if (!std::filesystem::exists(folder_ / to_path(name), error)) continue;
    path = folder_ / to_path(name);
    break;
  }
  return read_asset_file(path, limits_.file_bytes);
}

std::string_view Buffers::buffer(size_t index) {
  const Value entry = buffers_.at(index);
  std::string_view bytes = binary_chunk_;
  try {
    if (const Value uri = entry["uri"]) {
      if (!loaded_.contains(index)) {
        loaded_.emplace(index, load(uri.text()));
        spend("its data", loaded_[index].size() / 4);
      }
      bytes = loaded_[index];
    } else if (index != 0 || bytes.empty()) {
      fail("it has no URI, and there is no GLB chunk for it");
    }
  } catch (const AssetError& error) {
    fail("buffer {}: {}", index, error.what());
  }
  const size_t length = entry.required("byteLength").whole();
  if (bytes.size() < length) fail("buffer {}: it is truncated: it has {} of its {} bytes", index, bytes.size(), length);
  return bytes.substr(0, length);
}

std::string_view Buffers::slice(const Value& range) {
  const std::string_view bytes = buffer(range.required("buffer").index_into(buffers_, "buffers"));
  const uint64_t offset = range["byteOffset"].whole(), length = range.required("byteLength").whole();
  if (offset + length > bytes.size())
    fail("{}: it ends at byte {}, beyond its buffer ({} bytes)", range.path(), offset + length, bytes.size());
  return bytes.substr(offset, length);
}

std::string_view Buffers::bytes_of(size_t view) {
  const Value entry = views_.at(view);
  Value how = entry.extension("EXT_meshopt_compression");
  if (!how) how = entry.extension("KHR_meshopt_compression");
  if (!how) return slice(entry);
  const std::string_view source = slice(how);
  if (!can_decompress(how, source)) {
    const Value fallback = buffers_.at(entry.required("buffer").index_into(buffers_, "buffers"));
    if (fallback["uri"]) return slice(entry);
    fail("{}: the meshoptimizer in this build is too old to decode it; run gltfpack with `-ce ext`", how.path());
  }
  spend(how.path(), decompressed_size(how, source) / 4);
  return decompressed_[view] = decompress(how, source);
}

BufferView Buffers::view(const Value& reference) {
  const uint32_t index = reference.index_into(views_, "bufferViews");
  std::optional<BufferView>& known = known_[index];
  if (!known) known = BufferView{bytes_of(index), views_.at(index)["byteStride"].whole()};
  return *known;
}

}  // namespace cooker::gltf
