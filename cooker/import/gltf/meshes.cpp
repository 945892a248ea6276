#include "import/gltf/meshes.hpp"

#include <numeric>

#include <glm/gtc/type_ptr.hpp>

#include "import/gltf/accessors.hpp"
#include "import/gltf/draco.hpp"

namespace cooker::gltf {
namespace {

float unit_range(double value) { return static_cast<float>(std::clamp(value, 0.0, 1.0)); }

Material read_material(const tinygltf::Material& source, const Json& json) {
  const tinygltf::PbrMetallicRoughness& pbr = source.pbrMetallicRoughness;
  const Json& transmission = member(extension(json, "KHR_materials_transmission"), "transmissionFactor");
  return {.name = source.name,
          .base_color = glm::clamp(glm::make_vec4(pbr.baseColorFactor.data()), 0.0, 1.0),
          .metallic = unit_range(pbr.metallicFactor),
          .roughness = unit_range(pbr.roughnessFactor),
          .alpha_mode = source.alphaMode == "BLEND"  ? AlphaMode::kBlend
                        : source.alphaMode == "MASK" ? AlphaMode::kMask
                                                     : AlphaMode::kOpaque,
          .alpha_cutoff = unit_range(source.alphaCutoff),
          .transmission = transmission.is_null() ? 0 : unit_range(transmission.get<double>()),
          .double_sided = source.doubleSided,
          .unlit = !extension(json, "KHR_materials_unlit").is_null()};
}

// Indices left over after the last whole element draw nothing.
void unroll(const std::string& place, int mode, std::vector<uint32_t> v, Primitive& primitive) {
  if (mode < TINYGLTF_MODE_POINTS || mode > TINYGLTF_MODE_TRIANGLE_FAN) fail("{}: glTF has no mode {}", place, mode);
  primitive.topology = mode == TINYGLTF_MODE_POINTS     ? Topology::kPoints
                       : mode < TINYGLTF_MODE_TRIANGLES ? Topology::kLines
                                                        : Topology::kTriangles;
  std::vector<uint32_t>& list = primitive.indices;
  if (mode == TINYGLTF_MODE_LINE_LOOP || mode == TINYGLTF_MODE_LINE_STRIP) {
    if (mode == TINYGLTF_MODE_LINE_LOOP && v.size() > 1) v.push_back(v[0]);
    for (size_t i = 0; i + 1 < v.size(); ++i) list.insert(list.end(), {v[i], v[i + 1]});
  } else if (mode == TINYGLTF_MODE_TRIANGLE_STRIP) {
    for (size_t i = 0; i + 2 < v.size(); ++i) list.insert(list.end(), {v[i], v[i + 1 + i % 2], v[i + 2 - i % 2]});
  } else if (mode == TINYGLTF_MODE_TRIANGLE_FAN) {
    for (size_t i = 0; i + 2 < v.size(); ++i) list.insert(list.end(), {v[i + 1], v[i + 2], v[0]});
  } else {
    v.resize(v.size() - v.size() % corner_count(primitive.topology));
    list = std::move(v);
  }
}

// One set of named accessors with an element per vertex: a primitive's attributes, or a morph target's.
struct Attributes {
  const Document& document;
  std::string place;
  const std::map<std::string, int>& accessors;
  const DracoGeometry& draco;
  size_t vertex_count;

  bool has(const std::string& name) const { return accessors.contains(name); }
  const tinygltf::Accessor& accessor(const std::string& name) const {
    return document.model.accessors[static_cast<size_t>(accessors.at(name))];
  }

  Source source(const std::string& name) const {
    if (accessor(name).count != vertex_count)
      fail("{}: {} has {} elements for {} vertices", place, name, accessor(name).count, vertex_count);
    const auto decoded = draco.attributes.find(name);
    return {place + ", " + name, accessors.at(name), decoded == draco.attributes.end() ? nullptr : &decoded->second};
  }

  template <typename T>
  std::vector<T> read(const std::string& name) const {
    return has(name) ? read_elements<T>(document, source(name)) : std::vector<T>();
  }
};

void read_influences(const Attributes& attributes, Primitive& primitive) {
  uint32_t sets = 0;
  while (attributes.has(fmt::format("JOINTS_{}", sets)) && attributes.has(fmt::format("WEIGHTS_{}", sets))) ++sets;
  const auto listed = std::count_if(attributes.accessors.begin(), attributes.accessors.end(), [](const auto& entry) {
    return entry.first.starts_with("JOINTS_") || entry.first.starts_with("WEIGHTS_");
  });
  if (static_cast<size_t>(listed) != size_t{2} * sets)
    fail("{}: JOINTS_n and WEIGHTS_n must come in pairs, numbered from 0 without a gap", attributes.place);
  primitive.influences = 4 * sets;
  attributes.document.buffers.spend(attributes.place, uint64_t{primitive.influences} * attributes.vertex_count);
  primitive.joints.resize(primitive.influences * attributes.vertex_count);
  primitive.weights.resize(primitive.joints.size());
  for (size_t set = 0; set < sets; ++set) {
    const auto joints = read_integers(attributes.document, attributes.source(fmt::format("JOINTS_{}", set)), 4);
    const auto weights = read_floats(attributes.document, attributes.source(fmt::format("WEIGHTS_{}", set)), 4);
    for (size_t vertex = 0; vertex < attributes.vertex_count; ++vertex) {
      std::copy_n(&joints[4 * vertex], 4, &primitive.joints[4 * (vertex * sets + set)]);
      std::copy_n(&weights[4 * vertex], 4, &primitive.weights[4 * (vertex * sets + set)]);
    }
  }
}

std::vector<glm::vec4> read_colors(const Attributes& attributes) {
  if (!attributes.has("COLOR_0") || width_of(attributes.accessor("COLOR_0")) != 3)
    return attributes.read<glm::vec4>("COLOR_0");
  std::vector<glm::vec4> colors;
  for (const glm::vec3& color : attributes.read<glm::vec3>("COLOR_0")) colors.emplace_back(color, 1);
  return colors;
}

Primitive read_primitive(const Document& document, const std::string& place, const tinygltf::Primitive& source,
                         const Json& json) {
  Primitive primitive{.material = index_or_none(source.material)};
  if (!source.attributes.contains("POSITION")) return primitive;  // glTF says to skip it.
  const size_t count = document.model.accessors[static_cast<size_t>(source.attributes.at("POSITION"))].count;
  check_limit(place, count, document.limits.vertices, "vertices");
  const Json& compression = extension(json, "KHR_draco_mesh_compression");
  const DracoGeometry none, draco = compression.is_null() ? none : decode_draco(document, place, source, compression);

  const Attributes attributes{document, place, source.attributes, draco, count};
  primitive.positions = attributes.read<glm::vec3>("POSITION");
  primitive.normals = attributes.read<glm::vec3>("NORMAL");
  primitive.texcoords = attributes.read<glm::vec2>("TEXCOORD_0");
  primitive.colors = read_colors(attributes);
  read_influences(attributes, primitive);
  for (const std::map<std::string, int>& accessors : source.targets) {
    const Attributes offsets{document, fmt::format("{}, morph target {}", place, primitive.morph_targets.size()),
                             accessors, none, count};
    if (!offsets.has("POSITION")) document.buffers.spend(offsets.place, uint64_t{3} * count);
    primitive.morph_targets.push_back({offsets.read<glm::vec3>("POSITION"), offsets.read<glm::vec3>("NORMAL")});
    primitive.morph_targets.back().positions.resize(count, glm::vec3(0));
  }

  if (!compression.is_null()) {
    primitive.indices = draco.triangles;
  } else if (source.indices >= 0) {
    unroll(place, source.mode, read_integers(document, {place + ", indices", source.indices}, 1), primitive);
  } else {
    std::vector<uint32_t> in_order(count);
    std::iota(in_order.begin(), in_order.end(), 0);
    unroll(place, source.mode, std::move(in_order), primitive);
  }
  return primitive;
}

// An engine may switch to any variant, so a primitive is double-sided if one of them is.
void cover_variants(const Json& json, Primitive& primitive, std::vector<Material>& materials) {
  for (const Json& mapping : member(extension(json, "KHR_materials_variants"), "mappings")) {
    Material material = primitive.material == kNone ? Material() : materials[primitive.material];
    if (material.double_sided || !materials[mapping["material"].get<size_t>()].double_sided) continue;
    material.double_sided = true;
    primitive.material = static_cast<uint32_t>(materials.size());
    materials.push_back(std::move(material));
  }
}

// Primitives without targets get targets that do nothing, as they have in engines.
void even_out_targets(const Document& document, const std::string& place, Mesh& mesh) {
  size_t most = 0;
  for (const Primitive& primitive : mesh.primitives) most = std::max(most, primitive.morph_targets.size());
  for (Primitive& primitive : mesh.primitives) {
    const size_t count = primitive.morph_targets.size();
    if (count == most) continue;
    if (count != 0) fail("{}: one primitive has {} morph targets and another has {}", place, count, most);
    document.buffers.spend(place, most * (uint64_t{3} * primitive.positions.size() + sizeof(MorphTarget)));
    primitive.morph_targets.resize(most, {.positions = std::vector(primitive.positions.size(), glm::vec3(0))});
  }
}

}  // namespace

void read_meshes(const Document& document, Scene& scene) {
  for (const tinygltf::Material& material : document.model.materials) {
    scene.materials.push_back(read_material(material, document.json["materials"][scene.materials.size()]));
  }
  for (const tinygltf::Mesh& source : document.model.meshes) {
    const std::string place = label("mesh", scene.meshes.size(), source.name);
    const Json& primitives = document.json["meshes"][scene.meshes.size()]["primitives"];
    Mesh& mesh = scene.meshes.emplace_back(Mesh{.name = source.name});
    if (source.primitives.size() != primitives.size()) fail("{}: a primitive is not valid glTF", place);
    for (size_t p = 0; p < primitives.size(); ++p) {
      const std::string part = primitives.size() == 1 ? place : fmt::format("{}, primitive {}", place, p);
      mesh.primitives.push_back(read_primitive(document, part, source.primitives[p], primitives[p]));
      cover_variants(primitives[p], mesh.primitives.back(), scene.materials);
    }
    even_out_targets(document, place, mesh);
  }
}

}  // namespace cooker::gltf
