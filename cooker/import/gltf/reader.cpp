#include "import/gltf/reader.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "import/gltf/accessors.hpp"
#include "import/gltf/clips.hpp"
#include "import/gltf/extensions.hpp"
#include "import/gltf/meshes.hpp"
#include "import/gltf/shape.hpp"
#include "scene/pose.hpp"

namespace cooker {
namespace gltf {
namespace {

glm::dquat to_quaternion(const glm::dvec4& xyzw) { return {xyzw.w, xyzw.x, xyzw.y, xyzw.z}; }

std::vector<glm::dmat4> read_copies(const Document& document, const std::string& place, const Json& attributes) {
  size_t count = 0;
  for (const Json& index : attributes) {
    const size_t found = document.model.accessors[index.get<size_t>()].count;
    if (found == 0 || (count != 0 && found != count))
      fail("{}: its instancing attributes are empty or differ in length", place);
    count = found;
  }
  document.buffers.spend(place, uint64_t{count} * sizeof(glm::dmat4) / sizeof(float));
  const auto read = [&](const char* name, auto absent) {
    if (!attributes.contains(name)) return std::vector(count, absent);
    return read_elements<decltype(absent)>(document, {place + ", instancing " + name, attributes[name].get<int>()});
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

std::vector<float> rest_weights(const Document& document, const std::string& place, const tinygltf::Node& node,
                                const Mesh& mesh) {
  const std::vector<double>& listed =
      node.weights.empty() ? document.model.meshes[static_cast<size_t>(node.mesh)].weights : node.weights;
  const size_t count = morph_target_count(mesh);
  if (count != 0 && !listed.empty() && listed.size() != count)
    fail("{}: it has {} weights for {} morph targets", place, listed.size(), count);
  document.buffers.spend(place, count);
  std::vector<float> weights(count);
  for (size_t k = 0; k < std::min(count, listed.size()); ++k)
    weights[k] = static_cast<float>(std::clamp(listed[k], -1e30, 1e30));
  return weights;
}

void read_nodes(const Document& document, Scene& scene) {
  scene.nodes.resize(document.model.nodes.size());
  for (uint32_t index = 0; index < scene.nodes.size(); ++index) {
    const tinygltf::Node& source = document.model.nodes[index];
    const Json& json = document.json["nodes"][index];
    const std::string place = label("node", index, source.name);
    Node& node = scene.nodes[index];
    node.name = source.name;
    node.mesh = index_or_none(source.mesh);
    node.skin = index_or_none(source.skin);
    if (!source.translation.empty()) node.rest.translation = glm::make_vec3(source.translation.data());
    if (!source.rotation.empty()) node.rest.rotation = to_quaternion(glm::make_vec4(source.rotation.data()));
    if (!source.scale.empty()) node.rest.scale = glm::make_vec3(source.scale.data());
    if (!source.matrix.empty()) {
      if (json.contains("translation") || json.contains("rotation") || json.contains("scale")) {
        fail("{}: it has both a matrix and a translation, rotation or scale, and engines differ on which counts",
             place);
      }
      node.matrix = glm::make_mat4(source.matrix.data());
    }
    if (node.mesh != kNone) {
      node.morph_weights = rest_weights(document, place, source, scene.meshes[node.mesh]);
      node.copies = read_copies(document, place, member(extension(json, "EXT_mesh_gpu_instancing"), "attributes"));
    }
    for (const int child : source.children) {
      uint32_t& parent = scene.nodes[static_cast<size_t>(child)].parent;
      if (parent != kNone)
        fail("{}: its child, node {}, already has a parent, so the nodes form a cycle or are no tree", place, child);
      parent = index;
    }
  }
}

void read_skins(const Document& document, Scene& scene) {
  for (const tinygltf::Skin& source : document.model.skins) {
    const std::string place = label("skin", scene.skins.size(), source.name);
    Skin& skin = scene.skins.emplace_back(Skin{source.name, {source.joints.begin(), source.joints.end()}});
    skin.inverse_binds.resize(skin.joints.size(), glm::dmat4(1));
    if (source.inverseBindMatrices < 0) continue;
    const auto matrices =
        read_elements<glm::mat4>(document, {place + ", inverse bind matrices", source.inverseBindMatrices});
    if (matrices.size() < skin.joints.size())
      fail("{}: it has {} inverse bind matrices for {} joints", place, matrices.size(), skin.joints.size());
    std::copy_n(matrices.begin(), skin.joints.size(), skin.inverse_binds.begin());
  }
}

}  // namespace
}  // namespace gltf

Imported read_gltf(std::string_view bytes, const std::filesystem::path& folder, const Limits& limits) {
  Imported imported;
  gltf::Container container = gltf::open_container(bytes);
  check_limit("nodes", gltf::member(container.json, "nodes").size(), limits.nodes, "nodes");
  gltf::check_shape(container.json);
  gltf::check_extensions(container.json, imported.warnings);
  const tinygltf::Model model = gltf::to_model(container.json);
  gltf::Buffers buffers(container, folder, limits);
  const gltf::Document document{container.json, model, buffers, limits};
  gltf::read_meshes(document, imported.scene);
  gltf::read_nodes(document, imported.scene);
  gltf::read_skins(document, imported.scene);
  gltf::read_clips(document, imported.scene);
  imported.referenced_files = buffers.files();
  return imported;
}

}  // namespace cooker
