#include "output/glb_patch.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "output/glb_parts.hpp"
#include "output/glb_repack.hpp"
#include "output/image_type.hpp"

namespace cooker {
namespace {

// Normalising moves a number by less than these where the source had only rounded it: to a float, or a key to 16 bits.
constexpr float kRoundedFloat = 1e-6F, kRoundedKey = 1e-4F;

constexpr const char* kDracoExtension = "KHR_draco_mesh_compression";

bool has_same_transform(const Node& written, const Node& node) {
  return written.matrix == node.matrix && std::abs(glm::length(written.rest.rotation) - 1) <= kRoundedFloat;
}

bool has_same_weights(const Primitive& written, const Primitive& primitive) {
  return std::equal(written.weights.begin(), written.weights.end(), primitive.weights.begin(), primitive.weights.end(),
                    [](float a, float b) { return std::abs(a - b) <= kRoundedFloat; });
}

template <typename Predicate>
void erase_members(GltfJson& object, Predicate matches) {
  for (auto member = object.begin(); member != object.end();)
    member = matches(member.key()) ? object.erase(member) : std::next(member);
}

// Whether an animation's channel sets what this one does, or one morph weight of it.
bool has_target_of(GltfJson& json, const Channel& channel) {
  const std::string pointer = text_at(json, {"target", "extensions", "KHR_animation_pointer", "pointer"});
  const char* path = property_name(channel.property);
  if (!pointer.empty()) return pointer.starts_with(fmt::format("/nodes/{}/{}", channel.node, path));
  return whole_at(json, {"target", "node"}) == channel.node && text_at(json, {"target", "path"}) == path;
}

void drop_unused_samplers(GltfJson& animation) {
  GltfJson kept = GltfJson::array();
  std::map<size_t, size_t> numbers;
  for (GltfJson& channel : animation["channels"]) {
    const size_t sampler = whole_at(channel, {"sampler"});
    if (sampler >= animation["samplers"].size()) continue;
    const auto [number, is_new] = numbers.emplace(sampler, kept.size());
    if (is_new) kept.push_back(animation["samplers"][sampler]);
    channel["sampler"] = number->second;
  }
  animation["samplers"] = std::move(kept);
}

// The files that extensions name, such as sounds.
void find_outside_files(const GltfJson& json, Occurrences& files) {
  if (!json.is_structured()) return;
  for (const auto& member : json.items()) {
    if (member.key() == "uri" && member.value().is_string()) {
      const auto& uri = member.value().get_ref<const std::string&>();
      if (!uri.starts_with("data:")) files.add(in_quotes(uri));
    }
    find_outside_files(member.value(), files);
  }
}

class Patcher {
 public:
  Patcher(const GltfSource& source, const Scene& scene)
      : source_(source),
        written_(source.scene),
        scene_(scene),
        document_(GltfJson::parse(source.json)),
        buffer_(document_) {}

  GlbDocument patch(Warnings& warnings) && {
    const std::vector<bool> once_used = used_accessors(document_);
    patch_transforms();
    patch_parents();
    patch_meshes();
    patch_sides();
    patch_clips();
    embed_images();
    std::vector<std::string> buffers = load_buffers();
    if (std::string added = std::move(buffer_).append_to(document_); !added.empty())
      buffers.push_back(std::move(added));
    const bool dropped = drop_abandoned_accessors(document_, once_used);
    std::string bytes = join_buffers(document_, buffers, dropped);
    warn(warnings);
    return {std::move(document_), std::move(bytes)};
  }

 private:
  void patch_transforms() {
    GltfJson& nodes = document_["nodes"];
    for (size_t index = 0; index < scene_.nodes.size(); ++index) {
      const Node& node = scene_.nodes[index];
      const bool is_new = index >= written_.nodes.size();
      if (is_new) nodes.push_back(GltfJson::object({{"name", node.name}}));
      if (is_new || !has_same_transform(written_.nodes[index], node)) write_transform(node, nodes[index]);
    }
  }

  // Clips from FBX files can put new helper nodes above a joint.
  void patch_parents() {
    GltfJson& nodes = document_["nodes"];
    std::map<uint32_t, std::vector<uint32_t>> twins_of_roots;
    bool has_twins = false;
    for (uint32_t index = 0; index < scene_.nodes.size(); ++index) {
      const Node& node = scene_.nodes[index];
      const uint32_t old_parent = index < written_.nodes.size() ? written_.nodes[index].parent : kNone;
      has_twins |= node.twin_of != kNone;
      if (node.twin_of != kNone && node.parent == kNone) twins_of_roots[node.twin_of].push_back(index);
      if (node.parent == old_parent) continue;
      assert(node.parent != kNone && (old_parent != kNone || index >= written_.nodes.size()));
      nodes[node.parent]["children"].push_back(index);
      if (old_parent == kNone) continue;
      GltfJson& siblings = nodes[old_parent]["children"];
      siblings.erase(std::find(siblings.begin(), siblings.end(), GltfJson(index)));
      if (siblings.empty()) nodes[old_parent].erase("children");
    }
    // A skin's joints must have one root, so a root and its twins get a new one, which takes its place in each scene.
    for (auto& [root, children] : twins_of_roots) {
      children.push_back(root);
      for (GltfJson& scene : elements_at(document_, {"scenes"})) {
        const std::span<GltfJson> roots = elements_at(scene, {"nodes"});
        std::replace(roots.begin(), roots.end(), GltfJson(root), GltfJson(nodes.size()));
      }
      nodes.push_back(GltfJson::object({{"name", "root"}, {"children", children}}));
    }
    if (!has_twins) return;
    // A twin can take joints out from under the node that this optional hint names.
    for (GltfJson& skin : elements_at(document_, {"skins"})) skin.erase("skeleton");
  }

  void patch_meshes() {
    for (size_t mesh = 0; mesh < scene_.meshes.size(); ++mesh) {
      for (size_t p = 0; p < scene_.meshes[mesh].primitives.size(); ++p) {
        patch_primitive(written_.meshes[mesh].primitives[p], scene_.meshes[mesh].primitives[p],
                        document_["meshes"][mesh]["primitives"][p]);
      }
    }
  }

  void patch_primitive(const Primitive& written, const Primitive& primitive, GltfJson& json) {
    if (!has_same_weights(written, primitive)) {
      remove_attributes(json, primitive, [](const std::string& name) {
        return name.starts_with("JOINTS_") || name.starts_with("WEIGHTS_");
      });
      write_influences(primitive, buffer_, json["attributes"]);
    }
    // Positions differ only at an unused vertex that held no finite number.
    if (written.positions != primitive.positions) {
      remove_attributes(json, primitive, [](const std::string& name) { return name == "POSITION"; });
      json["attributes"]["POSITION"] = buffer_.add_vectors(primitive.positions, GlbBuffer::kVertices, true);
    }
    for (size_t k = 0; k < primitive.morph_targets.size(); ++k) {
      const std::vector<glm::vec3>& offsets = primitive.morph_targets[k].positions;
      if (written.morph_targets[k].positions != offsets)
        json["targets"][k]["POSITION"] = buffer_.add_vectors(offsets, GlbBuffer::kVertices, true);
    }
  }

  // Plain attributes may stand beside Draco's, in the order and the number of the vertices that it decodes to.
  template <typename Predicate>
  void remove_attributes(GltfJson& json, const Primitive& primitive, Predicate matches) {
    erase_members(json["attributes"], matches);
    GltfJson* compressed = find_member(json, {"extensions", kDracoExtension, "attributes"});
    if (compressed == nullptr) return;
    erase_members(*compressed, matches);
    const std::span<GltfJson> accessors = elements_at(document_, {"accessors"});
    for (const auto& attribute : compressed->items()) {
      const size_t accessor = whole_at(json, {"attributes", attribute.key().c_str()});
      if (accessor < accessors.size()) accessors[accessor]["count"] = primitive.positions.size();
    }
  }

  void patch_sides() {
    const std::span<GltfJson> materials = elements_at(document_, {"materials"});
    const auto make_single_sided = [&](size_t material) {
      if (material < materials.size()) materials[material].erase("doubleSided");
    };
    for (size_t index = 0; index < scene_.materials.size(); ++index) {
      if (written_.materials[index].double_sided && !scene_.materials[index].double_sided) make_single_sided(index);
    }
    // Cones cull the back faces of a single-sided primitive, so none of its variants may show them.
    for (size_t mesh = 0; mesh < scene_.meshes.size(); ++mesh) {
      for (size_t p = 0; p < scene_.meshes[mesh].primitives.size(); ++p) {
        if (is_double_sided(scene_, scene_.meshes[mesh].primitives[p])) continue;
        GltfJson& json = document_["meshes"][mesh]["primitives"][p];
        for (GltfJson& mapping : elements_at(json, {"extensions", "KHR_materials_variants", "mappings"})) {
          const size_t variant = whole_at(mapping, {"material"});
          if (variant < materials.size() && written_.materials[variant].double_sided) make_single_sided(variant);
        }
      }
    }
  }

  void patch_clips() {
    GltfJson animations = GltfJson::array(), new_roots = GltfJson::array();
    for (size_t index = 0; index < scene_.clips.size(); ++index) {
      const Clip& clip = scene_.clips[index];
      const size_t origin = clip.source_index == kNone ? index : clip.source_index;
      if (origin < written_.clips.size()) {
        animations.push_back(std::move(document_["animations"][origin]));
        patch_clip(written_.clips[origin], clip, animations.back());
      } else {
        animations.push_back(to_animation(scene_, clip, buffer_, document_["nodes"], new_roots));
      }
      renumbers_clips_ |= origin < written_.clips.size() && origin != index;
    }
    for (GltfJson& scene : elements_at(document_, {"scenes"})) {
      for (const GltfJson& root : new_roots) scene["nodes"].push_back(root);
    }
    if (animations.empty()) {
      document_.erase("animations");
    } else {
      document_["animations"] = std::move(animations);
    }
  }

  // A clip keeps its channels in order. Those after them move helper nodes.
  void patch_clip(const Clip& written, const Clip& clip, GltfJson& animation) {
    bool replaced = false;
    for (size_t index = 0; index < clip.channels.size(); ++index) {
      const Channel& channel = clip.channels[index];
      if (index < written.channels.size()) {
        if (channel.times == written.channels[index].times && has_unit_keys(channel, kRoundedKey)) continue;
        auto& channels = animation["channels"].get_ref<GltfJson::array_t&>();
        for (auto json = channels.begin(); json != channels.end();)
          json = has_target_of(*json, channel) ? channels.erase(json) : std::next(json);
        replaced = true;
      }
      write_channel(channel, buffer_, animation);
    }
    if (replaced) drop_unused_samplers(animation);
  }

  void embed_images() {
    std::map<std::string, GltfJson> embedded;  // By URI: what takes its place.
    for (GltfJson& image : elements_at(document_, {"images"})) {
      const std::string uri = text_at(image, {"uri"});
      if (uri.empty()) continue;
      if (!embedded.contains(uri)) {
        const std::string bytes = source_.load(uri);
        if (image_type(bytes).empty()) {
          if (!uri.starts_with("data:")) missing_.add("texture " + in_quotes(uri));
          continue;
        }
        embedded[uri] = {{"mimeType", image_type(bytes)}, {"bufferView", buffer_.add_view(bytes)}};
      }
      image.erase("uri");
      image.update(embedded[uri]);
    }
  }

  // The importer has read those that hold geometry and clips, so only images and fallbacks can be missing.
  std::vector<std::string> load_buffers() {
    std::vector<std::string> buffers;
    for (GltfJson& entry : elements_at(document_, {"buffers"})) {
      const std::string uri = text_at(entry, {"uri"});
      const std::string_view chunk = buffers.empty() ? source_.binary_chunk : std::string_view();
      std::string bytes = uri.empty() ? std::string(chunk) : source_.load(uri);
      const size_t length = whole_at(entry, {"byteLength"});
      bytes.resize(length <= bytes.size() ? length : 0);
      if (bytes.empty() && !uri.empty() && !uri.starts_with("data:")) missing_.add("buffer " + in_quotes(uri));
      buffers.push_back(std::move(bytes));
    }
    return buffers;
  }

  void warn(Warnings& warnings) {
    if (missing_) {
      warnings.push_back(missing_.text() +
                         ": it is missing, remote or unreadable, so the emitted glTF only refers to it; put it where "
                         "the model says, or ship it with that file");
    }
    GltfJson* extensions = find_member(document_, {"extensions"});
    if (extensions == nullptr) return;
    Occurrences outside;
    find_outside_files(*extensions, outside);
    if (outside) warnings.push_back(outside.text() + ": an extension refers to it; ship it with the emitted glTF");
    if (renumbers_clips_ && extensions->contains("KHR_interactivity")) {
      warnings.emplace_back(
          "KHR_interactivity plays clips by their numbers, which have changed in the emitted glTF; cook every clip");
    }
  }

  const GltfSource& source_;
  const Scene& written_;
  const Scene& scene_;
  GltfJson document_;
  GlbBuffer buffer_;
  Occurrences missing_;
  bool renumbers_clips_ = false;
};

}  // namespace

GlbDocument patch_document(const GltfSource& source, const Scene& scene, Warnings& warnings) {
  return Patcher(source, scene).patch(warnings);
}

}  // namespace cooker
