#include "import/gltf/clips.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <set>

#include "import/gltf/accessors.hpp"

namespace cooker::gltf {
namespace {

struct Target {
  uint32_t node;
  std::string_view path;
};

// Nothing if the channel moves no geometry. A KHR_animation_pointer to a node's property is a target like any other.
std::optional<Target> target_of(const Document& document, const Value& channel) {
  const Value target = channel.required("target");
  const Value extension = target.extension("KHR_animation_pointer");
  if (!extension) {
    const uint32_t node = document.index(target["node"], "nodes");
    if (node == kNone) return std::nullopt;
    return Target{node, target.required("path").text()};
  }
  const std::string_view text = extension.required("pointer").text();
  if (!text.starts_with('/')) fail("{}: {} is not a JSON pointer", channel.path(), in_quotes(text));
  if (text.find("/extensions/") != text.npos || text.find("/extras/") != text.npos) return std::nullopt;
  if (text.starts_with("/meshes/"))
    fail("{}: the pointer {} is not supported; animate the node's weights", channel.path(), in_quotes(text));
  constexpr std::string_view kPrefix = "/nodes/";
  if (!text.starts_with(kPrefix)) return std::nullopt;
  uint32_t node = kNone;
  const char* end = text.data() + text.size();
  const std::string_view path(std::from_chars(text.data() + kPrefix.size(), end, node).ptr, end);
  if (node >= document.root["nodes"].size() || !path.starts_with('/'))
    fail("{}: the pointer {} names no node", channel.path(), in_quotes(text));
  return Target{node, path.substr(1)};
}

Interpolation to_interpolation(const std::string& place, std::string_view name) {
  if (name == "STEP") return Interpolation::kStep;
  if (name == "CUBICSPLINE") return Interpolation::kCubicSpline;
  if (name != "LINEAR") fail("{}: glTF has no interpolation {}", place, in_quotes(name));
  return Interpolation::kLinear;
}

// A pointer to one morph weight becomes a channel of all of them, with the others at rest. Pointers to several weights
// of one node share that channel, which they can only if they share their keys.
void add_one_weight(const std::string& place, Channel single, size_t target, const Node& node, Clip& clip) {
  const size_t width = node.morph_weights.size();
  if (target >= width) fail("{}: the node has only {} morph targets", place, width);
  auto whole = std::find_if(clip.channels.begin(), clip.channels.end(), [&](const Channel& other) {
    return other.node == single.node && other.property == Property::kMorphWeights;
  });
  if (whole == clip.channels.end()) {
    whole = clip.channels.insert(whole, {single.node, single.property, single.interpolation, single.times});
    for (size_t i = 0; i < single.values.size(); ++i) {
      const bool tangent = single.interpolation == Interpolation::kCubicSpline && i % 3 != 1;
      for (const float rest : node.morph_weights) whole->values.push_back(tangent ? 0 : rest);
    }
  }
  if (whole->times != single.times || whole->interpolation != single.interpolation) {
    fail("{}: pointers to single morph weights of one node must share their key times and interpolation", place);
  }
  for (size_t i = 0; i < single.values.size(); ++i) whole->values[i * width + target] = single.values[i];
}

void read_channel(const Document& document, const std::string& clip_place, const Target& source, const Value& sampler,
                  const Scene& scene, Clip& clip) {
  Channel channel{.node = source.node, .property = Property::kMorphWeights};
  const Node& node = scene.nodes[channel.node];
  const std::string_view path = source.path;
  const std::string place = clip_place + ", " + printable(path) + " of " + label("node", channel.node, node.name);
  constexpr std::string_view kOneWeight = "weights/";
  size_t target = SIZE_MAX;
  if (path.starts_with(kOneWeight)) std::from_chars(path.data() + kOneWeight.size(), path.data() + path.size(), target);
  for (const Property property : {Property::kTranslation, Property::kRotation, Property::kScale}) {
    if (path == property_name(property)) channel.property = property;
  }
  const bool weights = channel.property == Property::kMorphWeights;
  if (weights && path != "weights" && target == SIZE_MAX) fail("{}: that property cannot be animated", place);

  channel.interpolation = to_interpolation(place, sampler["interpolation"].text("LINEAR"));
  const Accessor input = find_accessor(document, sampler.required("input"));
  check_limit(place, input.count, document.limits.keys, "keys");
  channel.times = read_floats(document, place, "times", input, 1);
  if (channel.times.empty()) fail("{}: it has no keys", place);
  size_t width = weights ? 1 : channel.property == Property::kRotation ? 4 : 3;
  channel.values = read_floats(document, place, "values", find_accessor(document, sampler.required("output")), width);

  const size_t per_number = channel.times.size() * (channel.interpolation == Interpolation::kCubicSpline ? 3 : 1);
  if (path == "weights") {
    // In a file of clips alone, the node has no mesh to say how many weights there are.
    width = node.mesh == kNone ? channel.values.size() / per_number : node.morph_weights.size();
    if (width == 0) return;
  }
  if (channel.values.size() != per_number * width) {
    fail("{}: its {} keys need {} numbers, and it has {}", place, channel.times.size(), per_number * width,
         channel.values.size());
  }
  if (target == SIZE_MAX) {
    clip.channels.push_back(std::move(channel));
  } else {
    document.buffers.spend(place, uint64_t{per_number} * node.morph_weights.size());
    add_one_weight(place, std::move(channel), target, node, clip);
  }
}

}  // namespace

void read_clips(const Document& document, Scene& scene) {
  for (const Value& animation : document.root["animations"].elements()) {
    Clip clip{.name = animation.name()};
    const std::string place = label("clip", scene.clips.size(), clip.name);
    const Value samplers = animation.required("samplers");
    std::set<std::pair<uint32_t, std::string_view>> weights;  // `validate` finds other properties animated twice.
    const std::vector<Value> channels = animation.required("channels").elements();
    clip.channels.reserve(channels.size());
    for (const Value& channel : channels) {
      const std::optional<Target> target = target_of(document, channel);
      if (!target) continue;
      const auto [node, path] = *target;
      if (path.starts_with("weights/") && (weights.contains({node, path}) || weights.contains({node, "weights"})))
        fail("{}, {} of node {}: two channels animate it", place, printable(path), node);
      if (path.starts_with("weights")) weights.emplace(node, path);
      const uint32_t sampler = channel.required("sampler").whole();
      if (sampler >= samplers.size())
        fail("{}: sampler {} is out of range ({} samplers)", channel.path(), sampler, samplers.size());
      read_channel(document, place, *target, samplers.at(sampler), scene, clip);
    }
    scene.clips.push_back(std::move(clip));
  }
}

}  // namespace cooker::gltf
