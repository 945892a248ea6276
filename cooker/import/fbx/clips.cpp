#include <algorithm>
#include <set>

#include <glm/geometric.hpp>

#include "import/fbx/convert.hpp"
#include "import/fbx/geometry.hpp"
#include "import/fbx/resample.hpp"
#include "import/fbx/shapes.hpp"
#include "import/fbx/stretch.hpp"

namespace cooker::fbx {
namespace {

// The diagonal of the largest primitive, in its own space. Zero in a file of clips alone.
double largest_primitive(const Scene& scene) {
  double largest = 0;
  for (const Mesh& mesh : scene.meshes) {
    for (const Primitive& primitive : mesh.primitives) largest = std::max(largest, diagonal_of(primitive.positions));
  }
  return largest;
}

std::vector<Signal> transform_signals(const Conversion& conversion, uint32_t node, const std::string& clip,
                                      double mesh_size) {
  const NodeRole role = conversion.roles[node];
  const Model& model = conversion.models[role.model];
  // A turn about a pivot is a rotation and a translation that nearly cancel there. The further the pivot is from the
  // origin, the more closely both must be followed.
  double lever = 0;
  for (const Slot slot : {Slot::kRotationPivot, Slot::kScalingPivot, Slot::kScalingOffset})
    lever = std::max(lever, glm::length(model.at_rest(slot)));
  const double share = kResamplingTolerance * (mesh_size > 0 && lever > mesh_size ? mesh_size / lever : 1);

  std::vector<Signal> signals;
  for (const Property property : {Property::kTranslation, Property::kRotation, Property::kScale}) {
    signals.push_back({.place = fmt::format("{}, {} of {}", clip, property_name(property), model.object->place()),
                       .property = property,
                       .play = [&models = conversion.models, role,
                                property](Player& player) { return play_node(models, role, property, player); },
                       .tolerance = property == Property::kTranslation ? share * lever : share,
                       .may_take_long_steps = lever == 0});
  }
  return signals;
}

using NodeSignals = std::vector<std::pair<uint32_t, Signal>>;

// A model that the take moves at all gets its whole transform, so that the clip poses it alike on another file's nodes.
NodeSignals animated_signals(Conversion& conversion, const Take& take, const std::string& clip, double mesh_size) {
  const auto animated = [&](const Signal& signal) { return is_animated(signal, take); };
  std::vector<std::vector<Signal>> transforms;
  std::vector<uint8_t> moves(conversion.models.size());
  for (uint32_t node = 0; node < conversion.roles.size(); ++node) {
    conversion.budget.spend(clip, 256 + conversion.models[conversion.roles[node].model].cost);
    const std::vector<Signal>& own = transforms.emplace_back(transform_signals(conversion, node, clip, mesh_size));
    if (std::any_of(own.begin(), own.end(), animated)) moves[conversion.roles[node].model] = 1;
  }

  NodeSignals signals;
  for (uint32_t node = 0; node < conversion.roles.size(); ++node) {
    const NodeRole role = conversion.roles[node];
    for (Signal& signal : transforms[node]) {
      const bool varies = role.kind != NodeRole::Kind::kUndoScale || signal.property == Property::kScale;
      if (moves[role.model] != 0 && varies) signals.emplace_back(node, std::move(signal));
    }
  }
  for (uint32_t node = 0; node < conversion.scene.nodes.size(); ++node) {
    if (conversion.scene.nodes[node].morph_weights.empty()) continue;
    const std::vector<ShapeSlider>& sliders = conversion.sliders[conversion.scene.nodes[node].mesh];
    conversion.budget.spend(clip, 16 * conversion.scene.nodes[node].morph_weights.size());
    Signal weights = {
        fmt::format("{}, blend shapes of {}", clip, label("node", node, conversion.scene.nodes[node].name)),
        Property::kMorphWeights, [&sliders](Player& player) { return play_shapes(sliders, player); }};
    if (animated(weights)) signals.emplace_back(node, std::move(weights));
  }
  return signals;
}

// A clip lasts until its last key, and a stepped channel has none after its last step.
void hold_until(float end, Clip& clip) {
  const auto reaches = [&](const Channel& channel) { return channel.times.back() >= end - 2 * time_step(end); };
  if (std::any_of(clip.channels.begin(), clip.channels.end(), reaches)) return;
  Channel& channel = clip.channels.front();
  const std::vector<float> last(
      channel.values.end() - static_cast<ptrdiff_t>(channel.values.size() / channel.times.size()),
      channel.values.end());
  channel.times.push_back(end);
  channel.values.insert(channel.values.end(), last.begin(), last.end());
}

}  // namespace

void convert_clips(Conversion& conversion) {
  const double mesh_size = conversion.takes.empty() ? 0 : largest_primitive(conversion.scene);
  for (const Take& take : conversion.takes) {
    if (take.tracks.empty()) continue;
    const std::string place = label("clip", conversion.scene.clips.size(), take.name);
    const NodeSignals signals = animated_signals(conversion, take, place, mesh_size);
    if (signals.empty()) continue;
    std::set<double> clip_times;
    for (const auto& [node, signal] : signals) {
      for (const Span span : spans_between_keys(signal, take, conversion.budget)) clip_times.insert(span.end);
    }
    Clip clip{.name = take.name};
    for (const auto& [node, signal] : signals)
      clip.channels.emplace_back(resample(signal, take, clip_times, conversion.budget)).node = node;
    hold_until(static_cast<float>(take.window.duration), clip);
    conversion.scene.clips.push_back(std::move(clip));

    constexpr double kShortestFrame = 1.0 / 240;
    if (const double step = time_step(take.window.duration); step > kShortestFrame) {
      conversion.warn("long take",
                      fmt::format("{}: it lasts {:.0f} s, so its single-precision key times are up to {:.2g} s "
                                  "off; export a shorter take",
                                  place, take.window.duration, 2 * step));
    }
  }
}

}  // namespace cooker::fbx
