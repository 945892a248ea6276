#include "import/gltf/document.hpp"

#include <charconv>

namespace cooker::gltf {
namespace {

// A channel's target as {node, path}, or null if it moves no geometry.
Json resolve_target(const Json& root, const Json& target, const std::string& place) {
  const Json& pointer = member(extension(target, "KHR_animation_pointer"), "pointer");
  if (pointer.is_null())
    return target.contains("node") ? Json{{"node", target["node"]}, {"path", target["path"]}} : Json();
  const auto text = pointer.get<std::string>();
  if (!text.starts_with('/')) fail("{}: {} is not a JSON pointer", place, in_quotes(text));
  if (text.find("/extensions/") != text.npos || text.find("/extras/") != text.npos) return {};
  if (text.starts_with("/meshes/"))
    fail("{}: the pointer {} is not supported; animate the node's weights", place, in_quotes(text));
  constexpr std::string_view kPrefix = "/nodes/";
  if (!text.starts_with(kPrefix)) return {};
  size_t node = SIZE_MAX;
  const char* end = text.data() + text.size();
  const std::string path(std::from_chars(text.data() + kPrefix.size(), end, node).ptr, end);
  if (node >= member(root, "nodes").size() || !path.starts_with('/'))
    fail("{}: the pointer {} names no node", place, in_quotes(text));
  return {{"node", node}, {"path", path.substr(1)}};
}

void resolve_channels(const Json& root, Json& animation, size_t index) {
  Json channels = Json::array();
  for (size_t c = 0; c < animation["channels"].size(); ++c) {
    const Json& channel = animation["channels"][c];
    const std::string place = fmt::format("animations[{}].channels[{}]", index, c);
    if (channel["sampler"].get<size_t>() >= animation["samplers"].size()) {
      fail("{}: sampler {} is out of range ({} samplers)", place, channel["sampler"].get<size_t>(),
           animation["samplers"].size());
    }
    const Json target = resolve_target(root, channel["target"], place);
    if (!target.is_null()) channels.push_back({{"sampler", channel["sampler"]}, {"target", target}});
  }
  animation["channels"] = std::move(channels);
}

// tinygltf 2.7 refuses some valid documents, and opens files that it has no need of. This is one that it reads whole.
Json core_of(const Json& root) {
  Json core = {{"asset", {{"version", "2.0"}}}};
  for (const char* list : {"accessors", "animations", "bufferViews", "materials", "meshes", "nodes", "skins"}) {
    core[list] = root.value(list, Json::array());
    for (Json& item : core[list]) {
      item.erase("extensions");
      item.erase("extras");
    }
  }
  for (Json& accessor : core["accessors"]) accessor.emplace("bufferView", core["bufferViews"].size());
  core["bufferViews"].push_back({{"buffer", 0}, {"byteLength", 1}});
  for (Json& skin : core["skins"]) skin.emplace("inverseBindMatrices", -1);
  for (size_t i = 0; i < core["animations"].size(); ++i) resolve_channels(root, core["animations"][i], i);
  for (Json& mesh : core["meshes"]) {
    for (Json& primitive : mesh["primitives"]) primitive.erase("extensions");
  }
  return core;
}

}  // namespace

tinygltf::Model to_model(const Json& root) {
  const std::string text = core_of(root).dump();
  tinygltf::Model model;
  std::string error, warning;
  if (!tinygltf::TinyGLTF().LoadASCIIFromString(&model, &error, &warning, text.data(),
                                                static_cast<unsigned>(text.size()), "")) {
    fail("it is not valid glTF: {}", printable(error.substr(0, error.find('\n'))));
  }
  return model;
}

}  // namespace cooker::gltf
