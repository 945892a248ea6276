#include "output/glb_scene.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/glb_parts.hpp"
#include "scene/decompose.hpp"

namespace cooker {
namespace {

// Attributes that take no part in the bounds are not validated, so they are made legal here.
template <typename Vector, typename Repair>
std::vector<Vector> repaired(std::vector<Vector> vectors, Repair repair) {
  for (Vector& v : vectors) v = repair(std::isfinite(glm::dot(v, v)) ? v : Vector(0));
  return vectors;
}

constexpr auto kAsItIs = [](const auto& v) { return v; };

class Writer {
 public:
  Writer(const Scene& scene, const ImageLoader& load_image)
      : scene_(scene), materials_(scene, load_image, buffer_, document_, extensions_) {}

  GlbDocument write(Warnings& warnings) && {
    document_["asset"] = {{"version", "2.0"}, {"generator", "Boundsmith"}};
    if (!scene_.credit.empty()) document_["asset"]["copyright"] = scene_.credit;
    materials_.write_all();
    for (const Mesh& mesh : scene_.meshes) document_["meshes"].push_back(mesh_json(mesh));
    for (const Skin& skin : scene_.skins) document_["skins"].push_back(skin_json(skin));
    for (const Node& node : scene_.nodes) document_["nodes"].push_back(node_json(node));
    for (size_t index = 0; index < scene_.nodes.size(); ++index) {
      const uint32_t parent = scene_.nodes[index].parent;
      (parent == kNone ? roots_ : document_["nodes"][parent]["children"]).push_back(index);
    }
    for (const Clip& clip : scene_.clips) {
      GltfJson animation = to_animation(scene_, clip, buffer_, document_["nodes"], roots_);
      document_["animations"].push_back(std::move(animation));
    }
    if (a_skin_has_several_roots()) roots_ = GltfJson::array({add_node({{"name", "root"}, {"children", roots_}})});
    document_["scene"] = 0;
    document_["scenes"] = {{{"nodes", roots_}}};
    if (!extensions_.empty()) document_["extensionsUsed"] = extensions_;
    std::string bytes = std::move(buffer_).append_to(document_);
    warn_of_losses(warnings);
    return {std::move(document_), std::move(bytes)};
  }

 private:
  void warn_of_losses(Warnings& warnings) const {
    std::vector<std::string> losses = scene_.left_out, uses;
    uses.reserve(materials_.lost_uses().size());
    for (const std::string& use : materials_.lost_uses()) uses.push_back(in_quotes(use));
    if (!uses.empty()) losses.push_back(fmt::format("textures for {}", fmt::join(uses, ", ")));
    if (losses.empty()) return;
    warnings.push_back(fmt::format("the emitted glTF leaves out {}; if they matter, export glTF and cook that",
                                   fmt::join(losses, ", ")));
  }

  GltfJson& use_extension(GltfJson& owner, const char* name) {
    extensions_.insert(name);
    return owner["extensions"][name] = GltfJson::object();
  }

  size_t add_node(GltfJson node) {
    document_["nodes"].push_back(std::move(node));
    return document_["nodes"].size() - 1;
  }

  bool a_skin_has_several_roots() const {
    std::vector<uint32_t> roots(scene_.nodes.size());
    for (const uint32_t node : parents_first(scene_))
      roots[node] = scene_.nodes[node].parent == kNone ? node : roots[scene_.nodes[node].parent];
    return std::any_of(scene_.skins.begin(), scene_.skins.end(), [&](const Skin& skin) {
      return std::any_of(skin.joints.begin(), skin.joints.end(),
                         [&](uint32_t joint) { return roots[joint] != roots[skin.joints[0]]; });
    });
  }

  // glTF needs every set that the material samples. Where the source lacks one, tools sample its first, or one texel.
  void add_texcoords(const Primitive& primitive, GltfJson& attributes) {
    std::vector<size_t> sets;
    const auto add = [&](const std::vector<glm::vec2>& set) {
      if (!set.empty()) sets.push_back(buffer_.add_vectors(repaired(set, kAsItIs), GlbBuffer::kVertices));
    };
    add(primitive.texcoords);
    for (const std::vector<glm::vec2>& set : primitive.more_texcoords) add(set);
    const size_t needed = materials_.texcoord_sets(primitive.material);
    if (sets.empty() && needed > 0) add(std::vector(primitive.positions.size(), glm::vec2(0)));
    for (size_t set = 0; set < std::max(sets.size(), needed); ++set)
      attributes[fmt::format("TEXCOORD_{}", set)] = sets[set < sets.size() ? set : 0];
  }

  void add_colors(const Primitive& primitive, GltfJson& attributes) {
    size_t count = 0;
    const auto add = [&](const std::vector<glm::vec4>& set) {
      if (set.empty()) return;
      const auto clamped = repaired(set, [](const glm::vec4& color) { return glm::clamp(color, 0.0F, 1.0F); });
      attributes[fmt::format("COLOR_{}", count++)] = buffer_.add_vectors(clamped, GlbBuffer::kVertices);
    };
    add(primitive.colors);
    for (const std::vector<glm::vec4>& set : primitive.more_colors) add(set);
  }

  GltfJson primitive_json(const Primitive& primitive) {
    GltfJson attributes, targets;
    const auto add = [&](GltfJson& owner, const char* name, const auto& vectors) {
      if (!vectors.empty())
        owner[name] = buffer_.add_vectors(vectors, GlbBuffer::kVertices, std::string_view(name) == "POSITION");
    };
    add(attributes, "POSITION", primitive.positions);
    add(attributes, "NORMAL", repaired(primitive.normals, [](const glm::vec3& n) {
          return glm::dot(n, n) > 1e-20F ? glm::normalize(n) : glm::vec3(0, 1, 0);
        }));
    add_texcoords(primitive, attributes);
    add_colors(primitive, attributes);
    write_influences(primitive, buffer_, attributes);
    // Engines expect every target to have the same attributes.
    const bool morphs_normals =
        !primitive.normals.empty() && std::any_of(primitive.morph_targets.begin(), primitive.morph_targets.end(),
                                                  [](const MorphTarget& target) { return !target.normals.empty(); });
    for (const MorphTarget& target : primitive.morph_targets) {
      add(targets.emplace_back(), "POSITION", target.positions);
      if (!morphs_normals) continue;
      std::vector<glm::vec3> normals = repaired(target.normals, kAsItIs);
      normals.resize(primitive.positions.size(), glm::vec3(0));
      add(targets.back(), "NORMAL", normals);
    }
    constexpr std::array kModes = {0, 1, 4};  // glTF's numbers for points, lines and triangles.
    GltfJson json = {{"attributes", attributes}, {"mode", kModes[static_cast<size_t>(primitive.topology)]}};
    if (!primitive.indices.empty()) json["indices"] = buffer_.add(primitive.indices, 1, GlbBuffer::kIndices);
    if (primitive.material != kNone) json["material"] = primitive.material;
    if (!targets.is_null()) json["targets"] = targets;
    return json;
  }

  GltfJson mesh_json(const Mesh& mesh) {
    // glTF has no empty primitive. One vertex makes no triangle, and keeps the others' numbers.
    const std::vector<glm::vec3> point(1, glm::vec3(0));
    const Primitive nothing{.positions = point,
                            .morph_targets = std::vector<MorphTarget>(morph_target_count(mesh), {point})};
    GltfJson json = {{"name", mesh.name}};
    for (const Primitive& primitive : mesh.primitives)
      json["primitives"].push_back(primitive_json(primitive.indices.empty() ? nothing : primitive));
    if (mesh.primitives.empty()) json["primitives"].push_back(primitive_json(nothing));
    if (!mesh.morph_names.empty()) json["extras"]["targetNames"] = mesh.morph_names;
    return json;
  }

  GltfJson skin_json(const Skin& skin) {
    const std::vector<glm::mat4> matrices(skin.inverse_binds.begin(), skin.inverse_binds.end());
    return {{"name", skin.name},
            {"joints", skin.joints},
            {"inverseBindMatrices", buffer_.add_vectors(matrices, GlbBuffer::kOther)}};
  }

  GltfJson copies_json(const std::vector<glm::dmat4>& copies) {
    std::vector<glm::vec3> translations, scales;
    std::vector<glm::vec4> rotations;
    for (const glm::dmat4& copy : copies) {
      const Transform t = to_transform(copy).value_or(Transform());  // Each was made from one.
      translations.emplace_back(t.translation);
      rotations.emplace_back(t.rotation.x, t.rotation.y, t.rotation.z, t.rotation.w);
      scales.emplace_back(t.scale);
    }
    return {{"TRANSLATION", buffer_.add_vectors(translations, GlbBuffer::kOther)},
            {"ROTATION", buffer_.add_vectors(rotations, GlbBuffer::kOther)},
            {"SCALE", buffer_.add_vectors(scales, GlbBuffer::kOther)}};
  }

  GltfJson node_json(const Node& node) {
    GltfJson json = {{"name", node.name}};
    write_transform(node, json);
    if (node.mesh == kNone) return json;
    json["mesh"] = node.mesh;
    const std::vector<Primitive>& primitives = scene_.meshes[node.mesh].primitives;
    if (std::any_of(primitives.begin(), primitives.end(),
                    [&](const Primitive& p) { return skin_of(node, p) != kNone; }))
      json["skin"] = node.skin;
    if (!node.morph_weights.empty()) json["weights"] = node.morph_weights;
    if (!node.copies.empty()) use_extension(json, "EXT_mesh_gpu_instancing")["attributes"] = copies_json(node.copies);
    return json;
  }

  const Scene& scene_;
  GltfJson document_, roots_ = GltfJson::array();
  GlbBuffer buffer_;
  std::set<std::string> extensions_;
  MaterialWriter materials_;
};

}  // namespace

GlbDocument to_document(const Scene& scene, const ImageLoader& load_image, Warnings& warnings) {
  return Writer(scene, load_image).write(warnings);
}

}  // namespace cooker
