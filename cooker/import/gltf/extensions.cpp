#include "import/gltf/extensions.hpp"

#include <algorithm>
#include <array>

namespace cooker::gltf {
namespace {

using namespace std::string_view_literals;

constexpr std::array kRead = {"EXT_mesh_gpu_instancing"sv, "EXT_meshopt_compression"sv, "KHR_animation_pointer"sv,
                              "KHR_draco_mesh_compression"sv, "KHR_mesh_quantization"sv};

// Extensions are named PREFIX_scope_feature. These scopes change how things look, or add things that are not meshes.
constexpr std::array kHarmlessScopes = {"material"sv, "texture"sv, "technique"sv, "lights_"sv,
                                        "image"sv,    "xmp"sv,     "audio"sv,     "node_visibility"sv};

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
  return name == "VRMC_vrm" ||
         (!displaces(name) && std::any_of(kHarmlessScopes.begin(), kHarmlessScopes.end(),
                                          [&](std::string_view s) { return scope.starts_with(s); }));
}

}  // namespace

void check_extensions(const Json& root, Warnings& warnings) {
  for (const Json& entry : member(root, "extensionsRequired")) {
    const auto name = entry.get<std::string>();
    if (!is_among(name, kRead) && !is_harmless(name) && name != "VRM") {
      fail("extensionsRequired: {} is not supported, and could move geometry", in_quotes(name));
    }
  }
  for (const Json& entry : member(root, "extensionsUsed")) {
    const auto name = entry.get<std::string>();
    if (is_among(name, kProcedural)) {
      warnings.push_back(
          fmt::format("extension {} can move nodes outside any clip; where it does, only the any-pose bounds hold",
                      in_quotes(name)));
    } else if (displaces(name) || is_among(name, kRelocating)) {
      warnings.push_back(
          fmt::format("extension {} can move vertices in a way that the bounds do not cover", in_quotes(name)));
    }
  }
}

}  // namespace cooker::gltf
