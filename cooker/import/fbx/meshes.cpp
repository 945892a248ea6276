#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "import/fbx/materials.hpp"
#include "import/fbx/primitives.hpp"
#include "import/fbx/shapes.hpp"

namespace cooker::fbx {
namespace {

// The faces of each material slot, in the order in which the slots are first used.
std::vector<std::vector<uint32_t>> faces_by_material(const Geometry& geometry) {
  std::vector<std::vector<uint32_t>> groups;
  std::map<uint32_t, size_t> group_of_slot;
  for (uint32_t face = 0; face < geometry.face_materials.size(); ++face) {
    const auto [entry, added] = group_of_slot.try_emplace(geometry.face_materials[face], groups.size());
    if (added) groups.emplace_back();
    groups[entry->second].push_back(face);
  }
  return groups;
}

std::vector<float> rest_weights(const std::vector<ShapeSlider>& sliders) {
  const Take none;
  Player player(none, {});
  std::vector<float> weights;
  for (const Fit& weight : play_shapes(sliders, player))
    weights.push_back(static_cast<float>(std::clamp(weight.first(), -1e30, 1e30)));  // Validation reports such a one.
  return weights;
}

// Gives the node a new mesh, unless the geometry has no faces.
void add_mesh(Conversion& conversion, uint32_t model, uint32_t node, const Object& source, Materials& materials) {
  const Geometry geometry = read_geometry(source, conversion.budget);
  if (geometry.corners.empty()) return;
  std::vector<uint8_t> drawn(geometry.points.size());
  for (const uint32_t point : geometry.corners) drawn[point] = 1;
  Shapes shapes = read_shapes(conversion, source, geometry.points.size());
  std::optional<Skinning> skinning = read_skinning(conversion, source, model, geometry.points, drawn);

  const Object& owner = *conversion.models[model].object;
  const std::vector<const Object*> slots = owner.parts_of("Material");
  Mesh mesh{.name = source.name.empty() ? owner.name : source.name, .morph_names = std::move(shapes.names)};
  PrimitiveMaker maker(geometry, shapes.targets, skinning ? &*skinning : nullptr, owner.place(), conversion.budget);
  for (const std::vector<uint32_t>& faces : faces_by_material(geometry)) {
    const uint32_t slot = geometry.face_materials[faces[0]];
    maker.append(faces, materials.index_of(slot < slots.size() ? slots[slot] : nullptr, geometry), mesh.primitives);
  }
  // A skin's inverse binds already hold the geometric transform.
  if (const glm::dmat4 matrix = geometric_transform(conversion.models[model]); !skinning && matrix != glm::dmat4(1)) {
    for (Primitive& primitive : mesh.primitives) transform_primitive(matrix, primitive);
  }

  Scene& scene = conversion.scene;
  scene.nodes[node].mesh = static_cast<uint32_t>(scene.meshes.size());
  scene.nodes[node].morph_weights = rest_weights(shapes.sliders);
  scene.meshes.push_back(std::move(mesh));
  conversion.sliders.push_back(std::move(shapes.sliders));
  if (skinning) {
    scene.nodes[node].skin = static_cast<uint32_t>(scene.skins.size());
    scene.skins.push_back(std::move(skinning->skin));
  }
}

// All that a model adds to its geometry. Models that agree in it share a mesh.
using InstanceKey = std::pair<std::vector<size_t>, std::vector<double>>;

InstanceKey instance_key(const Model& model, const Object& geometry) {
  InstanceKey key = {{geometry.index}, {}};
  for (const Object* material : model.object->parts_of("Material")) key.first.push_back(material->index);
  const glm::dmat4 matrix = geometric_transform(model);
  for (int i = 0; i < 16; ++i) {
    const double number = matrix[i / 4][i % 4];
    if (!(std::abs(number) <= kLargestNumber))
      fail("{}: its geometric transform is not made of finite numbers below {}", model.object->place(), kLargestNumber);
    key.second.push_back(number);
  }
  return key;
}

}  // namespace

void convert_meshes(Conversion& conversion) {
  Materials materials(conversion);
  std::map<InstanceKey, uint32_t> first_instances;
  std::vector<Node>& nodes = conversion.scene.nodes;
  for (uint32_t model = 0; model < conversion.models.size(); ++model) {
    const Object& owner = *conversion.models[model].object;
    std::vector<const Object*> geometries = owner.parts_of("Geometry");
    std::erase_if(geometries, [](const Object* g) { return g->subtype != "Mesh" && g->subtype != "Line"; });
    for (const Object* geometry : geometries) {
      uint32_t node = model;
      if (geometry != geometries.front()) {  // A node has one mesh, so any others go on children that stay with it.
        node = static_cast<uint32_t>(nodes.size());
        nodes.push_back({.name = fmt::format("{} ({})", owner.name, geometry->name), .parent = model});
      }
      const auto [first, added] = first_instances.emplace(instance_key(conversion.models[model], *geometry), node);
      // A skinned mesh is never shared: its unweighted vertices follow its own node.
      if (added || nodes[first->second].skin != kNone) {
        add_mesh(conversion, model, node, *geometry, materials);
      } else {
        conversion.budget.spend(owner.place(), nodes[first->second].morph_weights.size());
        nodes[node].mesh = nodes[first->second].mesh;
        nodes[node].morph_weights = nodes[first->second].morph_weights;
      }
    }
  }
}

}  // namespace cooker::fbx
