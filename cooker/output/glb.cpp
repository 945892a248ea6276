#include "output/glb.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <glm/gtc/type_ptr.hpp>

#include "output/glb_buffer.hpp"
#include "scene/decompose.hpp"
#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

using Json = nlohmann::ordered_json;

// Attributes that take no part in the bounds are not validated, so they are made legal here.
template <typename Vector, typename Repair>
std::vector<Vector> repaired(std::vector<Vector> vectors, Repair repair) {
  for (Vector& v : vectors) v = repair(std::isfinite(glm::dot(v, v)) ? v : Vector(0));
  return vectors;
}

constexpr auto kAsItIs = [](const auto& v) { return v; };

Json to_json(const glm::dvec3& v) { return {v.x, v.y, v.z}; }

class Writer {
 public:
  explicit Writer(const Scene& scene) : scene_(scene) {}

  std::string write(const std::optional<GlbMark>& mark) {
    document_["asset"] = {{"version", "2.0"}, {"generator", "Boundsmith"}};
    for (const Material& material : scene_.materials) document_["materials"].push_back(material_json(material));
    for (const Mesh& mesh : scene_.meshes) document_["meshes"].push_back(mesh_json(mesh));
    for (const Skin& skin : scene_.skins) document_["skins"].push_back(skin_json(skin));
    for (const Node& node : scene_.nodes) document_["nodes"].push_back(node_json(node));
    for (size_t index = 0; index < scene_.nodes.size(); ++index) {
      const uint32_t parent = scene_.nodes[index].parent;
      (parent == kNone ? roots_ : document_["nodes"][parent]["children"]).push_back(index);
    }
    for (const Clip& clip : scene_.clips) {
      Json animation = clip_json(clip);
      document_["animations"].push_back(std::move(animation));
    }
    if (a_skin_has_several_roots()) roots_ = Json::array({add_node({{"name", "root"}, {"children", roots_}})});
    document_["scene"] = 0;
    document_["scenes"] = {{{"nodes", roots_}}};
    if (!extensions_.empty()) document_["extensionsUsed"] = extensions_;
    if (mark) add_mark(document_, *mark);
    std::string file = buffer_.finish(std::move(document_));
    if (mark) seal_glb(file);
    return file;
  }

 private:
  Json& use_extension(Json& owner, const char* name) {
    extensions_.insert(name);
    return owner["extensions"][name] = Json::object();
  }

  size_t add_node(Json node) {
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

  Json material_json(const Material& material) {
    const glm::vec4& color = material.base_color;
    Json json = {{"name", material.name},
                 {"pbrMetallicRoughness",
                  {{"baseColorFactor", {color.r, color.g, color.b, color.a}},
                   {"metallicFactor", material.metallic},
                   {"roughnessFactor", material.roughness}}},
                 {"alphaMode", std::array{"OPAQUE", "MASK", "BLEND"}[static_cast<size_t>(material.alpha_mode)]},
                 {"doubleSided", material.double_sided}};
    if (material.alpha_mode == AlphaMode::kMask) json["alphaCutoff"] = material.alpha_cutoff;
    if (material.transmission > 0)
      use_extension(json, "KHR_materials_transmission")["transmissionFactor"] = material.transmission;
    if (material.unlit) use_extension(json, "KHR_materials_unlit");
    return json;
  }

  // glTF holds influences in sets of four, and a vertex may name a joint only once.
  void add_influences(const Primitive& primitive, Json& attributes) {
    const size_t count = primitive.positions.size(), slots = primitive.influences, sets = (slots + 3) / 4;
    std::vector<uint32_t> joints(4 * sets * count);
    std::vector<float> weights(joints.size());
    for (size_t v = 0; v < count; ++v) {
      const uint32_t* listed = primitive.joints.data() + v * slots;
      for (size_t slot = 0; slot < slots; ++slot) {
        if (primitive.weights[v * slots + slot] == 0) continue;
        size_t first = 0;
        while (listed[first] != listed[slot] || primitive.weights[v * slots + first] == 0) ++first;
        const size_t at = 4 * (first / 4 * count + v) + first % 4;
        joints[at] = listed[slot];
        weights[at] += primitive.weights[v * slots + slot];
      }
    }
    for (size_t set = 0; set < sets; ++set) {
      attributes[fmt::format("JOINTS_{}", set)] =
          buffer_.add(std::span(joints).subspan(4 * set * count, 4 * count), 4, GlbBuffer::kVertices);
      attributes[fmt::format("WEIGHTS_{}", set)] =
          buffer_.add(std::span(weights).subspan(4 * set * count, 4 * count), 4, GlbBuffer::kVertices);
    }
  }

  Json primitive_json(const Primitive& primitive) {
    Json attributes, targets;
    const auto add = [&](Json& owner, const char* name, const auto& vectors) {
      if (!vectors.empty())
        owner[name] = buffer_.add_vectors(vectors, GlbBuffer::kVertices, std::string_view(name) == "POSITION");
    };
    add(attributes, "POSITION", primitive.positions);
    add(attributes, "NORMAL", repaired(primitive.normals, [](const glm::vec3& n) {
          return glm::dot(n, n) > 1e-20F ? glm::normalize(n) : glm::vec3(0, 1, 0);
        }));
    add(attributes, "TEXCOORD_0", repaired(primitive.texcoords, kAsItIs));
    add(attributes, "COLOR_0",
        repaired(primitive.colors, [](const glm::vec4& color) { return glm::clamp(color, 0.0F, 1.0F); }));
    add_influences(primitive, attributes);
    for (const MorphTarget& target : primitive.morph_targets) {
      add(targets.emplace_back(), "POSITION", target.positions);
      if (!primitive.normals.empty()) add(targets.back(), "NORMAL", repaired(target.normals, kAsItIs));
    }
    Json json = {{"attributes", attributes}, {"mode", std::array{0, 1, 4}[static_cast<size_t>(primitive.topology)]}};
    if (!primitive.indices.empty()) json["indices"] = buffer_.add(primitive.indices, 1, GlbBuffer::kIndices);
    if (primitive.material != kNone) json["material"] = primitive.material;
    if (!targets.is_null()) json["targets"] = targets;
    return json;
  }

  Json mesh_json(const Mesh& mesh) {
    // glTF has no empty primitive. One vertex makes no triangle, and keeps the others' numbers.
    const std::vector<glm::vec3> point(1, glm::vec3(0));
    const Primitive nothing{.positions = point,
                            .morph_targets = std::vector<MorphTarget>(morph_target_count(mesh), {point})};
    Json json = {{"name", mesh.name}};
    for (const Primitive& primitive : mesh.primitives)
      json["primitives"].push_back(primitive_json(primitive.indices.empty() ? nothing : primitive));
    if (mesh.primitives.empty()) json["primitives"].push_back(primitive_json(nothing));
    return json;
  }

  Json skin_json(const Skin& skin) {
    const std::vector<glm::mat4> matrices(skin.inverse_binds.begin(), skin.inverse_binds.end());
    return {{"name", skin.name},
            {"joints", skin.joints},
            {"inverseBindMatrices", buffer_.add_vectors(matrices, GlbBuffer::kOther)}};
  }

  Json copies_json(const std::vector<glm::dmat4>& copies) {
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

  Json node_json(const Node& node) {
    Json json = {{"name", node.name}};
    if (node.matrix) {
      json["matrix"] = std::vector(glm::value_ptr(*node.matrix), glm::value_ptr(*node.matrix) + 16);
    } else {
      const glm::dquat& q = node.rest.rotation;
      if (node.rest.translation != glm::dvec3(0)) json["translation"] = to_json(node.rest.translation);
      if (q != Transform().rotation) json["rotation"] = {q.x, q.y, q.z, q.w};
      if (node.rest.scale != glm::dvec3(1)) json["scale"] = to_json(node.rest.scale);
    }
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

  void add_channel(const Channel& channel, Json& animation) {
    std::vector<float> values = channel.values;
    const bool unit = channel.property == Property::kRotation && channel.interpolation != Interpolation::kCubicSpline;
    for (size_t i = 0; unit && i < values.size(); i += 4) {
      const float length = glm::length(glm::make_vec4(&values[i]));
      for (size_t k = 0; k < 4 && std::abs(length - 1) > 1e-5F; ++k) values[i + k] /= length;
    }
    const size_t width = channel.property == Property::kMorphWeights ? 1 : value_width(channel);
    animation["channels"].push_back({{"sampler", animation["samplers"].size()},
                                     {"target", {{"node", channel.node}, {"path", property_name(channel.property)}}}});
    animation["samplers"].push_back(
        {{"input", buffer_.add(channel.times, 1, GlbBuffer::kOther, true)},
         {"output", buffer_.add(values, width, GlbBuffer::kOther)},
         {"interpolation", std::array{"STEP", "LINEAR", "CUBICSPLINE"}[static_cast<size_t>(channel.interpolation)]}});
  }

  Json clip_json(const Clip& clip) {
    Json animation = {{"name", clip.name}, {"channels", Json::array()}, {"samplers", Json::array()}};
    for (const Channel& channel : clip.channels) {
      if (channel.property != Property::kMorphWeights || !scene_.nodes[channel.node].morph_weights.empty())
        add_channel(channel, animation);
    }
    if (animation["channels"].empty()) {  // glTF has no empty clip either.
      roots_.push_back(add_node({{"name", "still"}}));
      add_channel({.node = roots_.back().get<uint32_t>(), .times = {0}, .values = {0, 0, 0}}, animation);
    }
    return animation;
  }

  const Scene& scene_;
  Json document_, roots_ = Json::array();
  GlbBuffer buffer_;
  std::set<std::string> extensions_;
};

}  // namespace

std::string to_glb(const Scene& scene, const std::optional<GlbMark>& mark) { return Writer(scene).write(mark); }

}  // namespace cooker
