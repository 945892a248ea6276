#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "import/assimp/collada_document.hpp"

namespace cooker::assimp {
namespace {

using Elements = std::vector<pugi::xml_node>;

struct ChannelGroup {
  std::string name;
  Elements channels;
  double start = -HUGE_VAL, end = HUGE_VAL;  // The seconds that an <animation_clip> plays of them.
};

// Every element of this name at any depth below `parent`.
Elements descendants(pugi::xml_node parent, const std::string& name) {
  Elements elements;
  for (const pugi::xpath_node& found : parent.select_nodes((".//" + name).c_str())) elements.push_back(found.node());
  return elements;
}

// Adds the channels' targets, and returns whether each was new.
bool add_targets(const Elements& channels, std::set<std::string_view>& targets) {
  bool all_new = true;
  for (const pugi::xml_node channel : channels) all_new &= targets.insert(channel.attribute("target").value()).second;
  return all_new;
}

std::vector<ChannelGroup> declared_clips(const ColladaDocument& document) {
  std::vector<ChannelGroup> clips;
  for (const pugi::xml_node element : document.all("library_animation_clips", "animation_clip")) {
    ChannelGroup clip{element.attribute("name").as_string(element.attribute("id").value())};
    clip.start = element.attribute("start").as_double(clip.start);
    clip.end = element.attribute("end").as_double(clip.end);
    for (const pugi::xml_node instance : element.children("instance_animation")) {
      const Elements channels = descendants(document.find("animation", instance.attribute("url").value()), "channel");
      clip.channels.insert(clip.channels.end(), channels.begin(), channels.end());
    }
    if (!clip.channels.empty()) clips.push_back(std::move(clip));
  }
  return clips;
}

// All animations play together. Two that animate the same value cannot, so the second of those starts another clip.
std::vector<ChannelGroup> implied_clips(const ColladaDocument& document, const std::set<pugi::xml_node>& declared) {
  std::vector<ChannelGroup> clips;
  std::set<std::string_view> targets;
  const auto add = [&](pugi::xml_node animation, const Elements& channels) {
    if (clips.empty() || !add_targets(channels, targets)) {
      clips.push_back({animation.attribute("name").as_string("animation")});
      targets.clear();
      add_targets(channels, targets);
    }
    clips.back().channels.insert(clips.back().channels.end(), channels.begin(), channels.end());
  };
  for (const pugi::xml_node animation : document.all("library_animations", "animation")) {
    Elements channels = descendants(animation, "channel");
    std::erase_if(channels, [&](pugi::xml_node channel) { return declared.contains(channel); });
    if (channels.empty()) continue;
    if (std::set<std::string_view> own; add_targets(channels, own)) {
      add(animation, channels);
    } else {
      for (const pugi::xml_node channel : channels) add(channel.parent(), {channel});
    }
  }
  return clips;
}

// How far the sampler's curve can be from the straight line between two keys, in any of its numbers.
double largest_bend(const ColladaDocument& document, pugi::xml_node sampler, std::string_view& mode) {
  const std::vector<std::string_view> modes = names_of(document.input(sampler, "INTERPOLATION"));
  if (std::all_of(modes.begin(), modes.end(), [](std::string_view name) { return name == "LINEAR"; })) return 0;
  const ColladaNumbers times = numbers_of(document.input(sampler, "INPUT"));
  const ColladaNumbers values = numbers_of(document.input(sampler, "OUTPUT"));
  const ColladaNumbers ins = numbers_of(document.input(sampler, "IN_TANGENT"));
  const ColladaNumbers outs = numbers_of(document.input(sampler, "OUT_TANGENT"));
  const size_t keys = std::min(times.count(), values.count()), width = values.width;
  // A Bezier handle is a time and a value.
  const bool has_handles = ins.values.size() == 2 * keys * width && outs.values.size() == ins.values.size();
  double largest = 0;
  for (size_t key = 0; key + 1 < keys; ++key) {
    const std::string_view own_mode = modes[std::min(key, modes.size() - 1)];
    const double start = times.values[key * times.width], length = times.values[(key + 1) * times.width] - start;
    if (own_mode == "LINEAR" || !(length > 0)) continue;
    for (size_t i = key * width; i < (key + 1) * width; ++i) {
      const double from = values.values[i], rise = values.values[i + width] - from;
      double bend = std::abs(rise);  // Exact for a step, and a guess for other curves.
      if (own_mode == "BEZIER" && has_handles) {
        const auto off_line = [&](const float* handle) {
          return std::abs(handle[1] - from - rise * (handle[0] - start) / length);
        };
        // The two handles' Bernstein weights sum to at most 3/4.
        bend = 0.75 * std::max(off_line(&outs.values[2 * i]), off_line(&ins.values[2 * (i + width)]));
      }
      if (bend > largest) mode = own_mode;
      largest = std::max(largest, bend);
    }
  }
  // A thousandth of the channel's own range, or a tenth of a degree, is far below the tolerance.
  const auto [low, high] = std::minmax_element(values.values.begin(), values.values.end());
  return largest > 0 && largest > 1e-3 * std::min(double{*high} - *low, 100.0) ? largest : 0;
}

// Whether the sampler has keys that the clip does not play. A clip of no length is taken to give no span at all.
bool has_keys_outside(const ColladaDocument& document, pugi::xml_node sampler, const ChannelGroup& clip) {
  constexpr double kRounding = 1.0 / 240;  // Exporters print a clip's times with fewer digits than its keys'.
  const bool has_span = clip.start < clip.end && (std::isfinite(clip.start) || std::isfinite(clip.end));
  if (!has_span) return false;
  const std::vector<float> times = numbers_of(document.input(sampler, "INPUT")).values;
  return !times.empty() && (times.front() < clip.start - kRounding || times.back() > clip.end + kRounding);
}

// Returns whether the channel animates morph weights. Its target is then "id(3)", "id/sid(3)", or all weights at once.
bool take_weights(const ColladaDocument& document, std::string_view target, pugi::xml_node sampler, size_t clip,
                  const WeightTargets& weights) {
  const std::string_view id = target.substr(0, target.find_first_of("/("));
  const auto found = weights.find(id);
  if (found == weights.end() || document.find("node", id)) return false;
  size_t first = found->second.first;
  if (const size_t bracket = target.find('('); bracket != target.npos)
    std::from_chars(target.data() + bracket + 1, target.data() + target.size(), first);
  const ColladaNumbers times = numbers_of(document.input(sampler, "INPUT"));
  const ColladaNumbers values = numbers_of(document.input(sampler, "OUTPUT"));
  ColladaMorph& morph = *found->second.morph;
  if (first >= morph.offsets.size() || values.width > morph.offsets.size() - first ||
      values.count() != times.values.size() || !std::is_sorted(times.values.begin(), times.values.end())) {
    fail("channel {}: its keys are out of order, or do not fit the morph's {} targets", in_quotes(target),
         morph.offsets.size());
  }
  for (size_t k = 0; k < values.width && !times.values.empty(); ++k) {
    Channel curve{.property = Property::kMorphWeights, .times = times.values};
    for (size_t key = 0; key < values.count(); ++key) curve.values.push_back(values.values[key * values.width + k]);
    morph.curves[{clip, first + k}] = std::move(curve);
  }
  return true;
}

void append_xml(pugi::xml_node parent, const std::string& text) { parent.append_buffer(text.data(), text.size()); }

// Assimp keeps one channel per sampler, so each gets a sampler of its own.
void append_channel(pugi::xml_node animation, pugi::xml_node sampler, const char* target, size_t number) {
  const std::string id = fmt::format("sampler-{}", number);
  animation.append_copy(sampler).attribute("id") = id.c_str();
  pugi::xml_node channel = animation.append_child("channel");
  channel.append_attribute("source") = ("#" + id).c_str();
  channel.append_attribute("target") = target;
}

void append_marker_channel(pugi::xml_node animation) {
  append_xml(animation, fmt::format(R"(<source id="{0}-keys"><float_array id="{0}-array" count="1">0</float_array>
      <technique_common><accessor source="#{0}-array" count="1"><param name="X" type="float"/></accessor>
      </technique_common></source><sampler id="{0}-sampler"><input semantic="INPUT" source="#{0}-keys"/>
      <input semantic="OUTPUT" source="#{0}-keys"/></sampler><channel source="#{0}-sampler" target="{0}/t.X"/>)",
                                    kClipMarker));
}

}  // namespace

std::vector<ClipNames> regroup_animations(ColladaDocument& document, const WeightTargets& weights, Warnings& warnings) {
  const pugi::xml_node scene = document.find(
      "visual_scene", document.root().child("scene").child("instance_visual_scene").attribute("url").value());
  std::vector<ChannelGroup> clips = declared_clips(document);
  std::set<pugi::xml_node> declared;
  for (const ChannelGroup& clip : clips) declared.insert(clip.channels.begin(), clip.channels.end());
  for (ChannelGroup& clip : implied_clips(document, declared)) clips.push_back(std::move(clip));
  if (!scene || clips.empty()) return {};

  std::vector<ClipNames> names;
  auto old_names = first_release_clip_names(document);
  for (const ChannelGroup& clip : clips) {
    const std::string name = valid_utf8(clip.name);
    const std::string& old_name = old_names[{clip.channels.begin(), clip.channels.end()}];
    names.push_back({name, old_name == name ? "" : old_name});
  }

  Elements replaced;
  for (const char* name : {"library_animations", "library_animation_clips"}) {
    for (const pugi::xml_node old : document.root().children(name)) replaced.push_back(old);
  }
  pugi::xml_node library = document.root().insert_child_before("library_animations", replaced[0]);
  // Assimp finds sources by id, wherever they are. These come first in an <animation> of their own.
  pugi::xml_node data = library.append_child("animation");
  for (const pugi::xml_node old : replaced) {
    for (const pugi::xml_node source : descendants(old, "source")) data.append_move(source);
    document.set_aside(old);
  }
  append_xml(scene,
             fmt::format(R"(<node id="{0}" name="{0}"><translate sid="t">0 0 0</translate></node>)", kClipMarker));

  Occurrences curves, cut_clips;
  for (size_t clip = 0; clip < clips.size(); ++clip) {
    pugi::xml_node animation = library.append_child("animation");
    append_marker_channel(animation);
    size_t number = 0;
    bool is_cut = false;
    for (const pugi::xml_node channel : clips[clip].channels) {
      const char* target = channel.attribute("target").value();
      const pugi::xml_node sampler = document.find("sampler", channel.attribute("source").value());
      if (!sampler) fail("channel {}: its sampler is missing", in_quotes(target));
      if (!take_weights(document, target, sampler, clip, weights)) {
        // Other channels animate lights, cameras and materials.
        const std::string_view path = target;
        if (!document.find("node", path.substr(0, path.find('/')))) continue;
        append_channel(animation, sampler, target, number++);
      }
      is_cut = is_cut || has_keys_outside(document, sampler, clips[clip]);
      std::string_view mode;
      if (const double bend = largest_bend(document, sampler, mode); bend > 0) {
        curves.add(fmt::format("channel {}: {} interpolation was read as linear, which is off by up to {:.3g}",
                               in_quotes(target), printable(mode), bend),
                   bend);
      }
    }
    if (is_cut) cut_clips.add(label("clip", clip, names[clip].name));
  }
  if (cut_clips) {
    warnings.push_back(cut_clips.text() +
                       ": its start and end were ignored, so it covers the whole of its animations, at their own "
                       "times; export each clip with its own keys, or export glTF");
  }
  if (curves) {
    warnings.push_back(curves.text() +
                       "; bake the animation or export glTF, or have the engine play --emit-gltf's file");
  }
  return names;
}

}  // namespace cooker::assimp
