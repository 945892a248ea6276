#include "import/assimp/losses.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>

namespace cooker::assimp {
namespace {

constexpr std::string_view kWayRound = "bake the animation or export glTF, or have the engine play --emit-gltf's file";

// What follows each occurrence of `needle`.
std::vector<std::string_view> after_each(std::string_view bytes, std::string_view needle) {
  std::vector<std::string_view> found;
  for (size_t at = bytes.find(needle); at != bytes.npos; at = bytes.find(needle, at + 1))
    found.push_back(bytes.substr(at + needle.size()));
  return found;
}

// An FBX file's records, found by name. A binary record's name follows its length; a text record's starts a line.
struct Fbx {
  std::string_view bytes;
  bool binary = bytes.starts_with("Kaydara FBX Binary");

  std::vector<std::string_view> records(const std::string& name) const {
    return after_each(bytes, binary ? static_cast<char>(name.size()) + name : '\t' + name + ':');
  }

  static uint32_t word(std::string_view record, size_t offset) {
    uint32_t value = 0;
    if (offset + sizeof value <= record.size()) std::memcpy(&value, &record[offset], sizeof value);
    return value;
  }

  static uint32_t number_after(std::string_view text, char mark) {
    uint32_t value = 0;
    const size_t start = text.find_first_not_of(" \t\r\n", text.find(mark) + 1);
    if (start != text.npos) std::from_chars(&text[start], text.data() + text.size(), value);
    return value;
  }

  // A binary array is a type letter, then its length, its encoding and its size in bytes, then the data.
  uint32_t array_length(std::string_view record) const { return binary ? word(record, 1) : number_after(record, '*'); }

  // Whether a KeyAttrFlags record has a constant or cubic key. Only a long list is compressed, and baked curves have
  // one.
  bool has_curved_key(std::string_view record) const {
    constexpr uint32_t kConstant = 2, kCubic = 8;
    if (binary && word(record, 5) != 0) return true;
    record = binary ? record : record.substr(0, record.find('}'));
    for (size_t i = 0; i < std::min<size_t>(array_length(record), record.size()); ++i) {
      std::string_view rest = record;
      for (size_t k = 1; !binary && k < i; ++k) rest.remove_prefix(rest.find(',') + 1);
      const uint32_t flags = binary ? word(record, 13 + 4 * i) : number_after(rest, i == 0 ? ':' : ',');
      if ((flags & (kConstant | kCubic)) != 0) return true;
    }
    return false;
  }
};

template <typename Predicate>
bool any_record(const Fbx& fbx, const std::string& name, Predicate predicate) {
  const std::vector<std::string_view> records = fbx.records(name);
  return std::any_of(records.begin(), records.end(), predicate);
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

}  // namespace

void warn_of_fbx_losses(std::string_view bytes, Conversion& conversion) {
  const Fbx fbx{bytes};
  const auto warn = [&](std::string_view loss, std::string_view way_round) {
    conversion.warnings.push_back(fmt::format("{}; {}", loss, way_round));
  };
  if (any_record(fbx, "SkinningType", [](std::string_view record) {
        return record.substr(0, 16).find("Linear") == record.npos && record.substr(0, 16).find("Rigid") == record.npos;
      })) {
    warn("dual-quaternion skinning was read as linear", "the bounds hold only for an engine that skins linearly");
  }
  if (any_record(fbx, "FullWeights", [&](std::string_view record) { return fbx.array_length(record) > 1; }) &&
      after_each(bytes, fbx.binary ? std::string_view("\x01GeometryS\x05\0\0\0Shape", 19) : "\"Shape\" {").size() >
          fbx.records("DeformPercent").size()) {
    warn("in-between blend shapes were read as separate targets", kWayRound);
  }
  if (fbx.records("AnimationLayer").size() > fbx.records("AnimationStack").size())
    warn("animation layers were not blended", kWayRound);
  const std::vector<Clip>& clips = conversion.scene.clips;
  const auto sparse = [](const Clip& clip) {
    return std::any_of(clip.channels.begin(), clip.channels.end(), moves_between_sparse_keys);
  };
  if (std::any_of(clips.begin(), clips.end(), sparse) &&
      any_record(fbx, "KeyAttrFlags", [&](std::string_view record) { return fbx.has_curved_key(record); })) {
    warn("curve tangents and stepped keys were read as linear", kWayRound);
  }
  if (inherits_differently(conversion)) {
    warn("an inherit mode (such as segment scale compensation) was ignored under a scaled node",
         "export glTF, or have the engine play --emit-gltf's file");
  }
}

void warn_of_collada_losses(std::string_view bytes, Warnings& warnings) {
  const std::vector<std::string_view> arrays = after_each(bytes, "<Name_array");
  for (const std::string_view mode : {"BEZIER", "STEP", "HERMITE", "BSPLINE", "CARDINAL"}) {
    const auto lists_mode = [&](std::string_view array) {
      array = array.substr(0, array.find('<'));
      return array.find(mode, array.find('>')) != array.npos;
    };
    if (std::any_of(arrays.begin(), arrays.end(), lists_mode))
      warnings.push_back(fmt::format("{} interpolation was read as linear; {}", mode, kWayRound));
  }
}

}  // namespace cooker::assimp
