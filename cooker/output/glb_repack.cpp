#include "output/glb_repack.hpp"

#include <algorithm>
#include <array>
#include <string_view>

namespace cooker {
namespace {

// The numbers in a document that point into one of its lists.
class References {
 public:
  void add(GltfJson& owner, std::initializer_list<const char*> keys) {
    if (whole_at(owner, keys) != SIZE_MAX) numbers_.push_back(find_member(owner, keys));
  }

  // Every member of an object, such as a primitive's attributes.
  void add_members(GltfJson* owner) {
    if (owner == nullptr || !owner->is_object()) return;
    for (GltfJson& member : *owner) add(member, {});
  }

  std::vector<bool> targets(size_t count) const {
    std::vector<bool> used(count);
    for (const GltfJson* number : numbers_) {
      if (const auto index = number->get<size_t>(); index < count) used[index] = true;
    }
    return used;
  }

  // Removes the entries that were once used and have no reference now. Returns whether there were any.
  bool drop_abandoned(GltfJson& list, const std::vector<bool>& once_used) {
    const std::vector<bool> used = targets(list.size());
    std::vector<size_t> new_numbers(list.size());
    GltfJson kept = GltfJson::array();
    for (size_t index = 0; index < used.size(); ++index) {
      new_numbers[index] = kept.size();
      const bool abandoned = !used[index] && index < once_used.size() && once_used[index];
      if (!abandoned) kept.push_back(std::move(list[index]));
    }
    for (GltfJson* number : numbers_) {
      if (const auto index = number->get<size_t>(); index < used.size()) *number = new_numbers[index];
    }
    list = std::move(kept);
    return list.size() < used.size();
  }

 private:
  std::vector<GltfJson*> numbers_;
};

References references_to_accessors(GltfJson& document) {
  References references;
  for (GltfJson& mesh : elements_at(document, {"meshes"})) {
    for (GltfJson& primitive : elements_at(mesh, {"primitives"})) {
      references.add(primitive, {"indices"});
      references.add_members(find_member(primitive, {"attributes"}));
      for (GltfJson& target : elements_at(primitive, {"targets"})) references.add_members(&target);
    }
  }
  for (GltfJson& skin : elements_at(document, {"skins"})) references.add(skin, {"inverseBindMatrices"});
  for (GltfJson& node : elements_at(document, {"nodes"}))
    references.add_members(find_member(node, {"extensions", "EXT_mesh_gpu_instancing", "attributes"}));
  for (GltfJson& animation : elements_at(document, {"animations"})) {
    for (GltfJson& sampler : elements_at(animation, {"samplers"})) {
      references.add(sampler, {"input"});
      references.add(sampler, {"output"});
    }
  }
  return references;
}

References references_to_views(GltfJson& document) {
  References references;
  for (GltfJson& accessor : elements_at(document, {"accessors"})) {
    references.add(accessor, {"bufferView"});
    references.add(accessor, {"sparse", "indices", "bufferView"});
    references.add(accessor, {"sparse", "values", "bufferView"});
  }
  for (GltfJson& image : elements_at(document, {"images"})) references.add(image, {"bufferView"});
  for (GltfJson& mesh : elements_at(document, {"meshes"})) {
    for (GltfJson& primitive : elements_at(mesh, {"primitives"}))
      references.add(primitive, {"extensions", "KHR_draco_mesh_compression", "bufferView"});
  }
  return references;
}

// Whether the two functions above find every accessor and view that this extension refers to.
bool has_known_references(const GltfJson& extension) {
  static constexpr std::array kStarts = {"EXT_mesh_gpu_instancing",
                                         "EXT_meshopt_compression",
                                         "EXT_texture_",
                                         "KHR_animation_pointer",
                                         "KHR_draco_mesh_compression",
                                         "KHR_lights_punctual",
                                         "KHR_materials_",
                                         "KHR_mesh_quantization",
                                         "KHR_meshopt_compression",
                                         "KHR_node_",
                                         "KHR_texture_",
                                         "KHR_xmp",
                                         "VRM"};
  return extension.is_string() && std::any_of(kStarts.begin(), kStarts.end(), [&](const char* start) {
           return extension.get_ref<const std::string&>().starts_with(start);
         });
}

// A part of a buffer: that of a view, or the compressed data that an extension of the view names.
struct BufferRange {
  GltfJson* view;
  const char* extension;  // Null for the view's own.
  size_t offset = 0, length = 0;

  GltfJson* json() const { return extension == nullptr ? view : find_member(*view, {"extensions", extension}); }
};

// Each buffer's ranges, by their offsets.
std::vector<std::vector<BufferRange>> ranges_by_buffer(GltfJson& document, size_t buffer_count) {
  static constexpr std::array<const char*, 3> kOwners = {nullptr, "EXT_meshopt_compression", "KHR_meshopt_compression"};
  std::vector<std::vector<BufferRange>> ranges(buffer_count);
  for (GltfJson& view : elements_at(document, {"bufferViews"})) {
    for (const char* extension : kOwners) {
      GltfJson* json = BufferRange{&view, extension}.json();
      if (json == nullptr || whole_at(*json, {"buffer"}) >= buffer_count) continue;
      ranges[whole_at(*json, {"buffer"})].push_back(
          {&view, extension, whole_at(*json, {"byteOffset"}, 0), whole_at(*json, {"byteLength"}, 0)});
    }
  }
  for (std::vector<BufferRange>& list : ranges)
    std::stable_sort(list.begin(), list.end(), [](const auto& a, const auto& b) { return a.offset < b.offset; });
  return ranges;
}

// Bytes move by whole words, so every accessor stays aligned. Ranges that overlap go on sharing their bytes.
void append_buffer(std::string_view source, const std::vector<BufferRange>& ranges, bool trim, std::string& joined) {
  joined.resize((joined.size() + 3) / 4 * 4);
  size_t done = 0;  // The source up to here has been copied or passed over.
  for (const BufferRange& range : ranges) {
    // A view that the importer had no use for may lie outside its buffer.
    const size_t start = std::min(range.offset, source.size());
    const size_t end = start + std::min(range.length, source.size() - start);
    if (trim && start > done) done += (start - done) / 4 * 4;
    if (end > done) joined.append(source.substr(done, end - done));
    done = std::max(done, end);
    const size_t offset = joined.size() - (done - start);
    if (offset != range.offset) (*range.json())["byteOffset"] = offset;
  }
  if (!trim) joined.append(source.substr(done));
}

}  // namespace

std::vector<bool> used_accessors(GltfJson& document) {
  return references_to_accessors(document).targets(elements_at(document, {"accessors"}).size());
}

bool drop_abandoned_accessors(GltfJson& document, const std::vector<bool>& once_used) {
  const std::span<GltfJson> extensions = elements_at(document, {"extensionsUsed"});
  const size_t view_count = elements_at(document, {"bufferViews"}).size();
  if (once_used.empty() || view_count == 0) return false;
  if (!std::all_of(extensions.begin(), extensions.end(), has_known_references)) return false;
  const std::vector<bool> once_used_views = references_to_views(document).targets(view_count);
  if (!references_to_accessors(document).drop_abandoned(document["accessors"], once_used)) return false;
  references_to_views(document).drop_abandoned(document["bufferViews"], once_used_views);
  return true;
}

std::string join_buffers(GltfJson& document, const std::vector<std::string>& buffers, bool trim) {
  const auto first = std::find_if(buffers.begin(), buffers.end(), [](const auto& bytes) { return !bytes.empty(); });
  if (first == buffers.end()) return {};
  const std::span<GltfJson> entries = elements_at(document, {"buffers"});
  const std::vector<std::vector<BufferRange>> ranges = ranges_by_buffer(document, buffers.size());
  GltfJson list = GltfJson::array();
  list.push_back(entries[static_cast<size_t>(first - buffers.begin())]);  // For its name and its extras.
  std::string joined;
  for (size_t index = 0; index < buffers.size(); ++index) {
    const std::string& bytes = buffers[index];
    for (const BufferRange& range : ranges[index]) (*range.json())["buffer"] = bytes.empty() ? list.size() : 0;
    if (!bytes.empty()) {
      append_buffer(bytes, ranges[index], trim, joined);
    } else {
      list.push_back(entries[index]);
    }
  }
  list[0].erase("uri");
  list[0].erase("extensions");  // They could call it a mere fallback for compressed data.
  list[0]["byteLength"] = joined.size();
  document["buffers"] = std::move(list);
  return joined;
}

}  // namespace cooker
