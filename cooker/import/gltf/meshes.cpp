#include "import/gltf/meshes.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "import/gltf/accessors.hpp"
#include "import/gltf/draco.hpp"
#include "import/gltf/materials.hpp"

namespace cooker::gltf {
namespace {

// The modes of a primitive. Mode 1 is a list of lines.
constexpr uint32_t kPointList = 0, kLineLoop = 2, kLineStrip = 3, kTriangleList = 4, kTriangleStrip = 5,
                   kTriangleFan = 6;

// Indices left over after the last whole element draw nothing.
void unroll(const std::string& place, uint32_t mode, std::vector<uint32_t> v, Primitive& primitive) {
  if (mode > kTriangleFan) fail("{}: glTF has no mode {}", place, mode);
  primitive.topology = mode == kPointList     ? Topology::kPoints
                       : mode < kTriangleList ? Topology::kLines
                                              : Topology::kTriangles;
  std::vector<uint32_t>& list = primitive.indices;
  if (mode == kLineLoop || mode == kLineStrip) {
    if (mode == kLineLoop && v.size() > 1) v.push_back(v[0]);
    for (size_t i = 0; i + 1 < v.size(); ++i) list.insert(list.end(), {v[i], v[i + 1]});
  } else if (mode == kTriangleStrip) {
    for (size_t i = 0; i + 2 < v.size(); ++i) list.insert(list.end(), {v[i], v[i + 1 + i % 2], v[i + 2 - i % 2]});
  } else if (mode == kTriangleFan) {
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
  Value accessors;
  const DracoMesh* draco;  // Null if they are not compressed.
  size_t vertex_count;

  bool has(std::string_view name) const { return static_cast<bool>(accessors[name]); }

  Accessor accessor(std::string_view name) const {
    Accessor found = find_accessor(document, accessors[name]);
    if (draco != nullptr) draco->supply(name, found);
    if (found.count != vertex_count)
      fail("{}: {} has {} elements for {} vertices", place, name, found.count, vertex_count);
    return found;
  }

  template <typename T>
  std::vector<T> read(std::string_view name) const {
    return has(name) ? read_elements<T>(document, place, name, accessor(name)) : std::vector<T>();
  }
};

void read_influences(const Attributes& attributes, Primitive& primitive) {
  uint32_t sets = 0;
  while (attributes.has(fmt::format("JOINTS_{}", sets)) && attributes.has(fmt::format("WEIGHTS_{}", sets))) ++sets;
  const std::vector<std::string_view> names = attributes.accessors.keys();
  const auto listed = std::count_if(names.begin(), names.end(), [](std::string_view name) {
    return name.starts_with("JOINTS_") || name.starts_with("WEIGHTS_");
  });
  if (static_cast<size_t>(listed) != size_t{2} * sets)
    fail("{}: JOINTS_n and WEIGHTS_n must come in pairs, numbered from 0 without a gap", attributes.place);
  primitive.influences = 4 * sets;
  attributes.document.buffers.spend(attributes.place, uint64_t{primitive.influences} * attributes.vertex_count);
  primitive.joints.resize(primitive.influences * attributes.vertex_count);
  primitive.weights.resize(primitive.joints.size());
  for (size_t set = 0; set < sets; ++set) {
    const std::string joints_name = fmt::format("JOINTS_{}", set), weights_name = fmt::format("WEIGHTS_{}", set);
    const auto joints =
        read_integers(attributes.document, attributes.place, joints_name, attributes.accessor(joints_name), 4);
    const auto weights =
        read_floats(attributes.document, attributes.place, weights_name, attributes.accessor(weights_name), 4);
    for (size_t vertex = 0; vertex < attributes.vertex_count; ++vertex) {
      std::copy_n(&joints[4 * vertex], 4, &primitive.joints[4 * (vertex * sets + set)]);
      std::copy_n(&weights[4 * vertex], 4, &primitive.weights[4 * (vertex * sets + set)]);
    }
  }
}

std::vector<glm::vec4> read_colors(const Attributes& attributes) {
  if (!attributes.has("COLOR_0") || find_accessor(attributes.document, attributes.accessors["COLOR_0"]).width != 3)
    return attributes.read<glm::vec4>("COLOR_0");
  std::vector<glm::vec4> colors;
  for (const glm::vec3& color : attributes.read<glm::vec3>("COLOR_0")) colors.emplace_back(color, 1);
  return colors;
}

MorphTarget read_morph_target(const Attributes& offsets) {
  if (!offsets.has("POSITION")) offsets.document.buffers.spend(offsets.place, uint64_t{3} * offsets.vertex_count);
  MorphTarget target{offsets.read<glm::vec3>("POSITION")};
  target.positions.resize(offsets.vertex_count, glm::vec3(0));
  read_optional(offsets.document, [&] { target.normals = offsets.read<glm::vec3>("NORMAL"); });
  return target;
}

Primitive read_primitive(const Document& document, const std::string& place, const Value& json) {
  Primitive primitive;
  const Value accessors = json.required("attributes");
  if (!accessors["POSITION"]) return primitive;  // glTF says to skip it.
  Accessor positions = find_accessor(document, accessors["POSITION"]);
  std::optional<DracoMesh> draco;
  if (const Value compression = json.extension("KHR_draco_mesh_compression"))
    draco.emplace(document, place, compression).supply("POSITION", positions);
  const size_t count = positions.count;
  check_limit(place, count, document.limits.vertices, "vertices");
  primitive.positions = read_elements<glm::vec3>(document, place, "POSITION", positions);

  const Attributes attributes{document, place, accessors, draco ? &*draco : nullptr, count};
  read_optional(document, [&] { primitive.normals = attributes.read<glm::vec3>("NORMAL"); });
  read_optional(document, [&] { primitive.texcoords = attributes.read<glm::vec2>("TEXCOORD_0"); });
  read_optional(document, [&] { primitive.colors = read_colors(attributes); });
  read_influences(attributes, primitive);
  for (const Value& target : json["targets"].elements()) {
    const std::string target_place = fmt::format("{}, morph target {}", place, primitive.morph_targets.size());
    primitive.morph_targets.push_back(read_morph_target({document, target_place, target, nullptr, count}));
  }

  const uint32_t mode = json["mode"].whole(kTriangleList);
  if (draco) {
    primitive.indices = draco->triangles();
  } else if (const Value indices = json["indices"]) {
    unroll(place, mode, read_integers(document, place, "indices", find_accessor(document, indices), 1), primitive);
  } else {
    std::vector<uint32_t> in_order(count);
    std::iota(in_order.begin(), in_order.end(), 0);
    unroll(place, mode, std::move(in_order), primitive);
  }
  return primitive;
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

// Exporters agree on this place for them. Extras may hold anything, so what does not fit is no fault.
std::vector<std::string> read_morph_names(const Value& mesh, size_t count) {
  std::vector<std::string> names;
  names.reserve(count);
  try {
    for (const Value& name : mesh["extras"]["targetNames"].elements()) names.emplace_back(name.text());
  } catch (const AssetError&) {
    return {};
  }
  return names.size() == count ? names : std::vector<std::string>();
}

void read_mesh(const Document& document, const Value& json, size_t index, Scene& scene) {
  Mesh& mesh = scene.meshes[index];
  mesh.name = json.name();
  const std::string place = label("mesh", index, mesh.name);
  const Value primitives = json.required("primitives");
  for (size_t p = 0; p < primitives.size(); ++p) {
    const std::string part = primitives.size() == 1 ? place : fmt::format("{}, primitive {}", place, p);
    mesh.primitives.push_back(read_primitive(document, part, primitives.at(p)));
    mesh.primitives.back().material = material_of(document, primitives.at(p), scene.materials);
  }
  even_out_targets(document, place, mesh);
  mesh.morph_names = read_morph_names(json, morph_target_count(mesh));
}

}  // namespace

void read_meshes(const Document& document, Scene& scene) {
  scene.materials = read_materials(document);
  const Value meshes = document.root["meshes"];
  scene.meshes.resize(meshes.size());
  std::vector<bool> drawn(meshes.size());
  for (const Value& node : document.root["nodes"].elements()) {
    if (const Value mesh = node["mesh"]) drawn[document.index(mesh, "meshes")] = true;
  }
  for (size_t index = 0; index < meshes.size(); ++index) {
    const auto read = [&] { read_mesh(document, meshes.at(index), index, scene); };
    if (drawn[index]) {
      read();
    } else if (!read_optional(document, read)) {
      scene.meshes[index].primitives.clear();
    }
  }
}

}  // namespace cooker::gltf
