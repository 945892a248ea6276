#include "import/gltf/extensions.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "import/gltf/accessors.hpp"

namespace cooker::gltf {
namespace {

using namespace std::string_view_literals;

constexpr std::array kRead = {"EXT_mesh_gpu_instancing"sv,    "EXT_meshopt_compression"sv, "KHR_animation_pointer"sv,
                              "KHR_draco_mesh_compression"sv, "KHR_gaussian_splatting"sv,  "KHR_mesh_quantization"sv,
                              "KHR_meshopt_compression"sv};

// Extensions are named PREFIX_scope_feature. These scopes change how things look, describe them, or add things that are
// not meshes.
constexpr std::array kHarmlessScopes = {"material"sv,
                                        "texture"sv,
                                        "technique"sv,
                                        "lights_"sv,
                                        "image"sv,
                                        "xmp"sv,
                                        "audio"sv,
                                        "node_visibility"sv,
                                        "node_selectability"sv,
                                        "node_hoverability"sv,
                                        "mesh_features"sv,
                                        "instance_features"sv,
                                        "packing"sv,
                                        "primitive_outline"sv};

// These move nodes at run time, outside any clip.
constexpr std::array kProcedural = {"VRM"sv, "VRMC_springBone"sv, "VRMC_node_constraint"sv, "KHR_interactivity"sv,
                                    "KHR_physics_rigid_bodies"sv};

// These draw a mesh somewhere other than where its node puts it.
constexpr std::array kRelocating = {"CESIUM_RTC"sv, "KHR_technique_webgl"sv, "KHR_techniques_webgl"sv, "MSFT_lod"sv};

template <typename Names>
bool is_among(std::string_view name, const Names& names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool displaces(std::string_view name) { return name.find("displacement") != name.npos; }

bool is_harmless(std::string_view name) {
  const std::string_view scope = name.substr(name.find('_') + 1);
  return name == "VRMC_vrm" || name.find("metadata") != name.npos ||
         (!displaces(name) && std::any_of(kHarmlessScopes.begin(), kHarmlessScopes.end(),
                                          [&](std::string_view s) { return scope.starts_with(s); }));
}

void add_outline(const Value& root, uint32_t index, const Material& material, Occurrences& outlines) {
  const Value mtoon = root["materials"].at(index).extension("VRMC_materials_mtoon");
  std::string_view mode = mtoon["outlineWidthMode"].text("none");
  double width = mtoon["outlineWidthFactor"].number();
  if (const Value old = root.extension("VRM")["materialProperties"]; !mtoon && index < old.size()) {
    const Value numbers = old.at(index)["floatProperties"];
    const double old_mode = numbers["_OutlineWidthMode"].number();
    mode = old_mode == 0 ? "none" : old_mode == 1 ? "worldCoordinates" : "screenCoordinates";
    width = numbers["_OutlineWidth"].number() / 100;  // VRM 0 gives centimetres, or percent.
  }
  if (mode == "none" || width <= 0) return;
  outlines.add(
      fmt::format("{}: its outline is drawn {:.3g} {} outside the vertices", label("material", index, material.name),
                  width, mode == "worldCoordinates" ? "units" : "screen heights"),
      width);
}

void add_splats(const Document& document, const std::string& place, const Value& primitive, Occurrences& splats) {
  if (!primitive.extension("KHR_gaussian_splatting")) return;
  double largest = 0;
  if (const Value scales = primitive["attributes"]["KHR_gaussian_splatting:SCALE"]) {
    for (const float scale : read_floats(document, place, "splat scales", find_accessor(document, scales), 3))
      largest = std::max<double>(largest, std::abs(scale));
  }
  const double radius = 3 * largest;  // A splat is drawn to three standard deviations.
  const std::string size = radius > 0 ? fmt::format("up to {:.3g} of its units ", radius) : "";
  splats.add(fmt::format("{}: its Gaussian splats are drawn {}outside their points", place, size), radius);
}

}  // namespace

void check_extensions(const Value& root, Warnings& warnings) {
  for (const Value& entry : root["extensionsRequired"].elements()) {
    const std::string_view name = entry.text();
    if (!is_among(name, kRead) && !is_harmless(name) && name != "VRM") {
      fail("extensionsRequired: {} is not supported, and could move geometry", in_quotes(name));
    }
  }
  Occurrences procedural, relocating;
  for (const Value& entry : root["extensionsUsed"].elements()) {
    const std::string_view name = entry.text();
    if (is_among(name, kProcedural)) procedural.add("extension " + in_quotes(name));
    if (displaces(name) || is_among(name, kRelocating)) relocating.add("extension " + in_quotes(name));
  }
  if (procedural) {
    warnings.push_back(procedural.text() +
                       " can move nodes outside any clip; where the engine lets it, use the any-pose bounds");
  }
  if (relocating) {
    warnings.push_back(relocating.text() +
                       " can move vertices in a way that the bounds do not cover; if the engine applies it, cook with "
                       "--padding DISTANCE");
  }
}

void warn_of_overdraw(const Document& document, const Scene& scene, Warnings& warnings) {
  Occurrences outlines, splats;
  const Value materials = document.root["materials"], meshes = document.root["meshes"];
  for (uint32_t index = 0; index < materials.size(); ++index)
    read_optional(document, [&] { add_outline(document.root, index, scene.materials[index], outlines); });
  for (size_t index = 0; index < meshes.size(); ++index) {
    const std::string place = label("mesh", index, scene.meshes[index].name);
    read_optional(document, [&] {
      for (const Value& primitive : meshes.at(index)["primitives"].elements())
        add_splats(document, place, primitive, splats);
    });
  }
  if (outlines) {
    warnings.push_back(outlines.text() +
                       "; cover that with --padding DISTANCE, and draw outlines without cone culling");
  }
  if (splats) warnings.push_back(splats.text() + "; cover that with --padding DISTANCE");
}

}  // namespace cooker::gltf
