#include "import/gltf/buffers.hpp"

#include <algorithm>

#include "import/gltf/meshopt.hpp"
#include "import/gltf/uri.hpp"
#include "import/read_file.hpp"
#include "scene/diagnostics.hpp"

namespace cooker::gltf {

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

void Buffers::note_file(const std::string& name) {
  if (std::find(files_.begin(), files_.end(), name) != files_.end()) return;
  files_.push_back(name);
  file_times_.push_back(time_saved(folder_ / to_path(name)));
}

std::string_view Buffers::buffer(size_t index) {
  const Value entry = buffers_.at(index);
  std::string_view bytes = binary_chunk_;
  try {
    if (const Value uri = entry["uri"]) {
      if (!loaded_.contains(index)) {
        const auto on_look = [&](const std::string& name) { note_file(name); };
        loaded_.emplace(index, load_uri(uri.text(), folder_, limits_.file_bytes, on_look));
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
