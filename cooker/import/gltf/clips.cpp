#include "import/gltf/clips.hpp"

#include <charconv>
#include <set>

#include "import/gltf/accessors.hpp"

namespace cooker::gltf {
namespace {

Interpolation to_interpolation(const std::string& place, const std::string& name) {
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

void read_channel(const Document& document, const std::string& clip_place, const tinygltf::AnimationChannel& source,
                  const tinygltf::AnimationSampler& sampler, const Scene& scene, Clip& clip) {
  Channel channel{.node = static_cast<uint32_t>(source.target_node), .property = Property::kMorphWeights};
  const Node& node = scene.nodes[channel.node];
  const std::string& path = source.target_path;
  const std::string place =
      fmt::format("{}, {} of {}", clip_place, printable(path), label("node", channel.node, node.name));
  constexpr std::string_view kOneWeight = "weights/";
  size_t target = SIZE_MAX;
  if (path.starts_with(kOneWeight)) std::from_chars(path.data() + kOneWeight.size(), path.data() + path.size(), target);
  for (const Property property : {Property::kTranslation, Property::kRotation, Property::kScale}) {
    if (path == property_name(property)) channel.property = property;
  }
  const bool weights = channel.property == Property::kMorphWeights;
  if (weights && path != "weights" && target == SIZE_MAX) fail("{}: that property cannot be animated", place);

  channel.interpolation = to_interpolation(place, sampler.interpolation);
  check_limit(place, document.model.accessors[static_cast<size_t>(sampler.input)].count, document.limits.keys, "keys");
  channel.times = read_floats(document, {place + ", times", sampler.input}, 1);
  if (channel.times.empty()) fail("{}: it has no keys", place);
  size_t width = weights ? 1 : channel.property == Property::kRotation ? 4 : 3;
  channel.values = read_floats(document, {place + ", values", sampler.output}, width);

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
  for (const tinygltf::Animation& animation : document.model.animations) {
    const std::string place = label("clip", scene.clips.size(), animation.name);
    Clip clip{.name = animation.name};
    std::set<std::pair<int, std::string>> targets;
    for (const tinygltf::AnimationChannel& channel : animation.channels) {
      const int node = channel.target_node;
      if (channel.target_path.starts_with("weights/") &&
          (targets.contains({node, channel.target_path}) || targets.contains({node, "weights"})))
        fail("{}, {} of node {}: two channels animate it", place, printable(channel.target_path), node);
      targets.emplace(node, channel.target_path);
      read_channel(document, place, channel, animation.samplers[static_cast<size_t>(channel.sampler)], scene, clip);
    }
    scene.clips.push_back(std::move(clip));
  }
}

}  // namespace cooker::gltf
