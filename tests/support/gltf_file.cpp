#include "support/gltf_file.hpp"

namespace cooker {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t i = 0; i < bytes.size(); i += 3) {
    uint32_t group = 0;
    for (size_t k = i; k < i + 3; ++k) group = group << 8 | (k < bytes.size() ? static_cast<uint8_t>(bytes[k]) : 0U);
    for (size_t k = 0; k < 4; ++k) text += i + k <= bytes.size() ? kDigits[group >> (18 - 6 * k) & 63] : '=';
  }
  return text;
}

size_t append(nlohmann::json& list, const nlohmann::json& item) {
  list.push_back(item);
  return list.size() - 1;
}

}  // namespace

GltfFile::GltfFile()
    : json(nlohmann::json::parse(R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "buffers": [{}],
        "nodes": [{"name": "Body", "mesh": 0}],
        "meshes": [{"name": "Body", "primitives": [{"attributes": {"POSITION": 0}}]}]})")) {
  accessor<float>("VEC3", {0, 0, 0, 1, 0, 0, 0, 1, 0});
}

size_t GltfFile::view(std::string_view data) {
  const size_t offset = buffer.size();
  buffer.append(data).resize((offset + data.size() + 3) / 4 * 4);
  return append(json["bufferViews"], {{"buffer", 0}, {"byteOffset", offset}, {"byteLength", data.size()}});
}

size_t GltfFile::add_accessor(const std::string& type, int component_type, size_t numbers, size_t view,
                              bool normalized) {
  const size_t width = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : static_cast<size_t>(type[3] - '0');
  return append(json["accessors"], {{"bufferView", view},
                                    {"componentType", component_type},
                                    {"type", type},
                                    {"count", numbers / width},
                                    {"normalized", normalized}});
}

void GltfFile::skin(size_t weights_accessor) {
  const size_t joints = accessor<uint8_t>("VEC4", {0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0});
  primitive()["attributes"].update({{"JOINTS_0", joints}, {"WEIGHTS_0", weights_accessor}});
  json["nodes"][0]["skin"] = 0;
  json["nodes"].push_back({{"name", "Hip"}, {"children", {2}}});
  json["nodes"].push_back({{"name", "Knee"}});
  json["skins"].push_back({{"joints", {1, 2}}});
}

nlohmann::json& GltfFile::animate(size_t node, const std::string& path, const std::vector<float>& times,
                                  size_t values_accessor, const std::string& interpolation) {
  nlohmann::json clip = {{"name", "Move"}};
  clip["samplers"].push_back(
      {{"input", accessor("SCALAR", times)}, {"output", values_accessor}, {"interpolation", interpolation}});
  clip["channels"].push_back({{"sampler", 0}, {"target", {{"node", node}, {"path", path}}}});
  json["animations"].push_back(clip);
  return json["animations"].back();
}

void GltfFile::require(const std::string& extension) {
  json["extensionsUsed"].push_back(extension);
  json["extensionsRequired"].push_back(extension);
}

std::string GltfFile::text(const std::string& buffer_uri) const {
  nlohmann::json whole = json;
  whole["buffers"][0] = {
      {"byteLength", buffer.size()},
      {"uri", buffer_uri.empty() ? "data:application/octet-stream;base64," + base64(buffer) : buffer_uri}};
  return whole.dump(1);
}

}  // namespace cooker
