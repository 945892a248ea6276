#include "import/gltf/reader.hpp"

#include <algorithm>

#include <glm/gtc/type_ptr.hpp>

#include "import/gltf/accessors.hpp"
#include "import/gltf/clips.hpp"
#include "import/gltf/container.hpp"
#include "import/gltf/extensions.hpp"
#include "import/gltf/meshes.hpp"
#include "scene/pose.hpp"

namespace cooker {
namespace gltf {
namespace {

void check_version(const Value& root) {
  const Value version = root["asset"]["version"], least = root["asset"]["minVersion"];
  if (!version) fail("asset.version is missing, so this is not glTF");
  if (!version.text().starts_with("2.") || least.text("2.0") != "2.0")
    fail("asset.version: glTF {} is not supported, only 2.0", printable(least.text(version.text())));
}

glm::dquat to_quaternion(const glm::dvec4& xyzw) { return {xyzw.w, xyzw.x, xyzw.y, xyzw.z}; }

std::vector<glm::dmat4> read_copies(const Document& document, const std::string& place, const Value& attributes) {
  size_t count = 0;
  for (const std::string_view name : attributes.keys()) {
    const size_t found = find_accessor(document, attributes[name]).count;
    if (found == 0 || (count != 0 && found != count))
      fail("{}: its instancing attributes are empty or differ in length", place);
    count = found;
  }
  document.buffers.spend(place, uint64_t{count} * sizeof(glm::dmat4) / sizeof(float));
  const auto read = [&](const char* name, auto absent) {
    if (!attributes[name]) return std::vector(count, absent);
    return read_elements<decltype(absent)>(document, place + ", instancing", name,
                                           find_accessor(document, attributes[name]));
  };
  const auto translations = read("TRANSLATION", glm::vec3(0)), scales = read("SCALE", glm::vec3(1));
  const auto rotations = read("ROTATION", glm::vec4(0, 0, 0, 1));
  std::vector<glm::dmat4> copies(count);
  for (size_t i = 0; i < count; ++i) {
    if (!(glm::length(rotations[i]) > 1e-6F)) fail("{}, instance {}: its rotation is zero or not a number", place, i);
    copies[i] = to_matrix({translations[i], glm::normalize(to_quaternion(rotations[i])), scales[i]});
  }
  return copies;
}

std::vector<float> rest_weights(const Document& document, const std::string& place, const Value& node,
                                uint32_t mesh_index, const Mesh& mesh) {
  std::vector<double> listed = node["weights"].numbers();
  if (listed.empty()) listed = document.root["meshes"].at(mesh_index)["weights"].numbers();
  const size_t count = morph_target_count(mesh);
  if (count != 0 && !listed.empty() && listed.size() != count)
    fail("{}: it has {} weights for {} morph targets", place, listed.size(), count);
  document.buffers.spend(place, count);
  std::vector<float> weights(count);
  for (size_t k = 0; k < std::min(count, listed.size()); ++k)
    weights[k] = static_cast<float>(std::clamp(listed[k], -1e30, 1e30));
  return weights;
}

void read_transform(const std::string& place, const Value& json, Node& node) {
  const Value translation = json["translation"], rotation = json["rotation"], scale = json["scale"];
  if (translation) node.rest.translation = glm::make_vec3(translation.numbers(3).data());
  if (rotation) node.rest.rotation = to_quaternion(glm::make_vec4(rotation.numbers(4).data()));
  if (scale) node.rest.scale = glm::make_vec3(scale.numbers(3).data());
  const Value matrix = json["matrix"];
  if (!matrix) return;
  if (translation || rotation || scale)
    fail("{}: it has both a matrix and a translation, rotation or scale, and engines differ on which counts", place);
  node.matrix = glm::make_mat4(matrix.numbers(16).data());
}

void read_nodes(const Document& document, Scene& scene) {
  const Value nodes = document.root["nodes"];
  scene.nodes.resize(nodes.size());
  for (uint32_t index = 0; index < scene.nodes.size(); ++index) {
    const Value json = nodes.at(index);
    Node& node = scene.nodes[index];
    node.name = json.name();
    const std::string place = label("node", index, node.name);
    node.mesh = document.index(json["mesh"], "meshes");
    node.skin = document.index(json["skin"], "skins");
    read_transform(place, json, node);
    if (node.mesh != kNone) {
      node.morph_weights = rest_weights(document, place, json, node.mesh, scene.meshes[node.mesh]);
      const Value instancing = json.extension("EXT_mesh_gpu_instancing");
      if (instancing) node.copies = read_copies(document, place, instancing.required("attributes"));
    }
    for (const Value& reference : json["children"].elements()) {
      const uint32_t child = document.index(reference, "nodes");
      uint32_t& parent = scene.nodes[child].parent;
      if (parent != kNone)
        fail("{}: its child, node {}, already has a parent, so the nodes form a cycle or are no tree", place, child);
      parent = index;
    }
  }
}

void read_skins(const Document& document, Scene& scene) {
  for (const Value& json : document.root["skins"].elements()) {
    Skin& skin = scene.skins.emplace_back(Skin{.name = json.name()});
    const std::string place = label("skin", scene.skins.size() - 1, skin.name);
    for (const Value& joint : json.required("joints").elements()) skin.joints.push_back(document.index(joint, "nodes"));
    skin.inverse_binds.resize(skin.joints.size(), glm::dmat4(1));
    const Value reference = json["inverseBindMatrices"];
    if (!reference) continue;
    const auto matrices =
        read_elements<glm::mat4>(document, place, "inverse bind matrices", find_accessor(document, reference));
    if (matrices.size() < skin.joints.size())
      fail("{}: it has {} inverse bind matrices for {} joints", place, matrices.size(), skin.joints.size());
    std::copy_n(matrices.begin(), skin.joints.size(), skin.inverse_binds.begin());
  }
}

}  // namespace
}  // namespace gltf

Imported read_gltf(std::string_view bytes, const std::filesystem::path& folder, const Limits& limits) {
  Imported imported;
  const gltf::Container container = gltf::open_container(bytes);
  const gltf::Value root(container.json);
  gltf::check_version(root);
  check_limit("nodes", root["nodes"].size(), limits.nodes, "nodes");
  gltf::check_extensions(root, imported.warnings);
  gltf::Buffers buffers(root, container.binary_chunk, folder, limits);
  Occurrences unused_faults;
  const gltf::Document document{root, buffers, limits, unused_faults};
  gltf::read_meshes(document, imported.scene);
  gltf::read_nodes(document, imported.scene);
  gltf::read_skins(document, imported.scene);
  gltf::read_clips(document, imported.scene);
  gltf::warn_of_overdraw(document, imported.scene, imported.warnings);
  if (unused_faults) {
    imported.warnings.push_back(unused_faults.text() +
                                "; the bounds do not use that data, so it was left out; export the file again");
  }
  imported.referenced_files = buffers.files();
  imported.referenced_times = buffers.file_times();
  return imported;
}

}  // namespace cooker
