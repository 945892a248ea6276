#include "import/gltf/materials.hpp"

#include <algorithm>
#include <charconv>

#include <glm/gtc/type_ptr.hpp>

#include "import/gltf/accessors.hpp"

namespace cooker::gltf {
namespace {

// Sets the flag, and is too little to see in the preview.
constexpr float kTraceOfTransmission = 1e-4F;

float unit_range(double value) { return static_cast<float>(std::clamp(value, 0.0, 1.0)); }

Material read_material(const Document& document, const Value& json) {
  const std::string_view mode = json["alphaMode"].text();
  Material material{
      .name = json.name(),
      .alpha_mode = mode == "BLEND"  ? AlphaMode::kBlend
                    : mode == "MASK" ? AlphaMode::kMask
                                     : AlphaMode::kOpaque,
      .transmission = unit_range(json.extension("KHR_materials_transmission")["transmissionFactor"].number()),
      .double_sided = json["doubleSided"].flag(),
      .unlit = static_cast<bool>(json.extension("KHR_materials_unlit"))};
  read_optional(document, [&] {
    const Value pbr = json["pbrMetallicRoughness"];
    material.metallic = unit_range(pbr["metallicFactor"].number(1));
    material.roughness = unit_range(pbr["roughnessFactor"].number(1));
    material.alpha_cutoff = unit_range(json["alphaCutoff"].number(0.5));
    const std::vector<double> color = pbr["baseColorFactor"].numbers(4);
    if (!color.empty()) material.base_color = glm::clamp(glm::make_vec4(color.data()), 0.0, 1.0);
  });
  return material;
}

// Of the properties that set a flag, only this one can be animated.
void cover_animated_transmission(const Document& document, const Value& clip, std::vector<Material>& materials) {
  constexpr std::string_view kPrefix = "/materials/";
  constexpr std::string_view kSuffix = "/extensions/KHR_materials_transmission/transmissionFactor";
  for (const Value& channel : clip["channels"].elements()) {
    const std::string_view pointer = channel["target"].extension("KHR_animation_pointer")["pointer"].text();
    if (!pointer.starts_with(kPrefix) || !pointer.ends_with(kSuffix)) continue;
    size_t index = SIZE_MAX;
    std::from_chars(pointer.data() + kPrefix.size(), pointer.data() + pointer.size(), index);
    if (index >= materials.size()) continue;
    const Value samplers = clip["samplers"];
    const Value sampler = samplers.at(channel.required("sampler").index_into(samplers, "samplers"));
    const std::vector<float> values =
        read_floats(document, channel.path(), "values", find_accessor(document, sampler.required("output")), 1);
    // A spline's tangents are among the values, and one of either sign can lift it above zero.
    if (std::any_of(values.begin(), values.end(), [](float value) { return value != 0; }))
      materials[index].transmission = std::max(materials[index].transmission, kTraceOfTransmission);
  }
}

// Returns whether the material gained a flag.
bool add_flags(const Material& variant, Material& material) {
  bool gained = false;
  if (variant.double_sided && !material.double_sided) {
    material.double_sided = true;
    gained = true;
  }
  if (variant.transmission > 0 && material.transmission == 0) {
    material.transmission = kTraceOfTransmission;
    gained = true;
  }
  if (variant.alpha_mode == AlphaMode::kOpaque || variant.alpha_mode == material.alpha_mode) return gained;
  if (material.alpha_mode == AlphaMode::kOpaque) {
    material.alpha_mode = variant.alpha_mode;
    material.alpha_cutoff = std::min(material.alpha_cutoff, 0.5F);
    material.base_color.a = 1;  // It was ignored, and the material must look as it did.
  } else {
    material.blended_and_masked = true;
  }
  return true;
}

}  // namespace

std::vector<Material> read_materials(const Document& document) {
  std::vector<Material> materials;
  for (const Value& json : document.root["materials"].elements()) materials.push_back(read_material(document, json));
  for (const Value& clip : document.root["animations"].elements())
    cover_animated_transmission(document, clip, materials);
  return materials;
}

uint32_t material_of(const Document& document, const Value& primitive, std::vector<Material>& materials) {
  const uint32_t own = document.index(primitive["material"], "materials");
  Material merged = own == kNone ? Material() : materials[own];
  bool gained = false;
  for (const Value& mapping : primitive.extension("KHR_materials_variants")["mappings"].elements())
    gained |= add_flags(materials[document.index(mapping.required("material"), "materials")], merged);
  if (!gained) return own;
  materials.push_back(std::move(merged));
  return static_cast<uint32_t>(materials.size() - 1);
}

}  // namespace cooker::gltf
