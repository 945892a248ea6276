#include "import/assimp/losses.hpp"

#include <algorithm>
#include <cstring>

#include "import/assimp/fbx_records.hpp"

namespace cooker::assimp {
namespace {

constexpr std::string_view kWayRound = "bake the animation or export glTF, or have the engine play --emit-gltf's file";

template <typename Predicate>
bool any_number(const FbxRecords& fbx, const std::string& name, Predicate predicate) {
  const std::vector<std::vector<double>> arrays = fbx.arrays(name);
  return std::any_of(arrays.begin(), arrays.end(), [&](const std::vector<double>& numbers) {
    return std::any_of(numbers.begin(), numbers.end(), predicate);
  });
}

// A skin of the type "Blend" says for each vertex how much of it is dual-quaternion.
bool has_dual_quaternions(const FbxRecords& fbx) {
  const std::vector<std::string_view> types = fbx.named("SkinningType");
  const auto has_type = [&](std::string_view type) {
    return std::any_of(types.begin(), types.end(),
                       [&](std::string_view record) { return record.substr(0, 20).find(type) != record.npos; });
  };
  return has_type("DualQuaternion") ||
         (has_type("Blend") && any_number(fbx, "BlendWeights", [](double share) { return share != 0; }));
}

bool is_curved_key(double flags) {
  constexpr int64_t kConstant = 2, kCubic = 8;
  return std::abs(flags) < 0x1p32 && (static_cast<int64_t>(flags) & (kConstant | kCubic)) != 0;
}

// With a key on every frame, the curve between keys hardly matters.
bool moves_between_sparse_keys(const Channel& channel) {
  const size_t width = value_width(channel);
  for (size_t key = 1; key < channel.times.size(); ++key) {
    const float* value = &channel.values[key * width];
    const auto same = [](float a, float b) { return std::abs(a - b) <= 1e-4F * (1 + std::abs(a)); };
    if (channel.times[key] - channel.times[key - 1] > 0.05F && !std::equal(value, value + width, value - width, same))
      return true;
  }
  return false;
}

// Assimp hands every scale down as glTF does, which is FBX's mode 1. Mode 0 differs from it under a non-uniform scale,
// and mode 2 under any scale of the parent's own.
bool inherits_differently(const Conversion& conversion) {
  const std::vector<Node>& nodes = conversion.scene.nodes;
  std::vector<uint8_t> scaled(nodes.size()), stretched(nodes.size());
  const auto note = [&](size_t node, const glm::dvec3& s) {
    scaled[node] |= glm::length(s - 1.0) > 1e-3;
    stretched[node] |= glm::length(s - s.x) > 1e-3 * glm::length(s);
  };
  for (size_t node = 0; node < nodes.size(); ++node) note(node, nodes[node].rest.scale);
  for (const Clip& clip : conversion.scene.clips) {
    for (const Channel& channel : clip.channels) {
      for (size_t i = 0; channel.property == Property::kScale && i < channel.values.size(); i += 3) {
        note(channel.node, {channel.values[i], channel.values[i + 1], channel.values[i + 2]});
      }
    }
  }
  for (size_t node = 1; node < conversion.source_nodes.size(); ++node) {
    const aiMetadata* properties = conversion.source_nodes[node]->mMetaData;
    int32_t mode = 0;
    if (properties == nullptr) continue;
    properties->Get("InheritType", mode);
    bool parent_scaled = false, parent_stretched = false, above_own_helpers = false;
    for (uint32_t above = nodes[node].parent; above != kNone; above = nodes[above].parent) {
      const bool helper = nodes[above].name.find("_$AssimpFbx$_") != std::string::npos;
      if (!helper && above_own_helpers) break;
      above_own_helpers |= !helper;
      parent_scaled |= above_own_helpers && scaled[above] != 0;
      parent_stretched |= above_own_helpers && stretched[above] != 0;
    }
    if ((mode == 0 && parent_stretched) || (mode == 2 && parent_scaled)) return true;
  }
  return false;
}

// The number of frames that the header of a Quake-like model declares, or 0.
uint32_t declared_frames(std::string_view bytes) {
  constexpr std::pair<std::string_view, size_t> kOffsets[] = {
      {"IDPO", 68}, {"IDP2", 40}, {"IDP3", 76}, {"IDPC", 76}, {"INTERQUAKEMODEL", 92}};  // MDL, MD2, MD3, MDC, IQM.
  uint32_t frames = 0;
  for (const auto& [magic, offset] : kOffsets) {
    if (bytes.starts_with(magic) && bytes.size() >= offset + sizeof frames)
      std::memcpy(&frames, &bytes[offset], sizeof frames);
  }
  return frames;
}

}  // namespace

void warn_of_fbx_losses(std::string_view bytes, Conversion& conversion) {
  const FbxRecords fbx{bytes};
  const auto warn = [&](std::string_view loss, std::string_view way_round) {
    conversion.warnings.push_back(fmt::format("{}; {}", loss, way_round));
  };
  if (has_dual_quaternions(fbx)) {
    warn("dual-quaternion skinning was read as linear", "the bounds hold only for an engine that skins linearly");
  }
  // A full weight other than 100 marks an in-between shape or, from Blender, a vertex that a shape key moves only in
  // part.
  if (any_number(fbx, "FullWeights", [](double percent) { return percent != 100; })) {
    const size_t shapes =
        after_each(bytes, fbx.binary ? std::string_view("\x01GeometryS\x05\0\0\0Shape", 19) : "\"Shape\" {").size();
    warn(shapes > fbx.named("DeformPercent").size() ? "in-between blend shapes were read as separate targets"
                                                    : "the vertex weights or full weight of a blend shape were ignored",
         kWayRound);
  }
  if (fbx.named("AnimationLayer").size() > fbx.named("AnimationStack").size())
    warn("animation layers were not blended", kWayRound);
  const std::vector<Clip>& clips = conversion.scene.clips;
  const auto sparse = [](const Clip& clip) {
    return std::any_of(clip.channels.begin(), clip.channels.end(), moves_between_sparse_keys);
  };
  if (std::any_of(clips.begin(), clips.end(), sparse) && any_number(fbx, "KeyAttrFlags", is_curved_key)) {
    warn("curve tangents and stepped keys were read as linear", kWayRound);
  }
  if (inherits_differently(conversion)) {
    warn("an inherit mode (such as segment scale compensation) was ignored under a scaled node",
         "export glTF, or have the engine play --emit-gltf's file");
  }
}

void warn_of_lost_animation(std::string_view extension, std::string_view bytes, Warnings& warnings) {
  const auto has = [&](std::string_view word) { return bytes.find(word) != bytes.npos; };
  const uint32_t frames = declared_frames(bytes);
  // An IQM file's bind pose is none of its frames.
  const bool has_frames = frames > (bytes.starts_with("INTERQUAKEMODEL") ? 0U : 1U);
  const bool has_curves =
      (extension == ".x3d" && has("<ROUTE") &&
       (has("<PositionInterpolator") || has("<OrientationInterpolator") || has("<CoordinateInterpolator"))) ||
      (extension == ".ogex" && has("Animation") && has("Track"));
  if (!has_frames && !has_curves) return;
  warnings.push_back(
      fmt::format("its animation{} was left out, so the bounds hold for one pose only; convert it to glTF",
                  has_frames ? fmt::format(" of {} frames", frames) : ""));
}

}  // namespace cooker::assimp
