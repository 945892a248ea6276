#include "import/animations.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <tuple>

#include "import/morph_weights.hpp"
#include "import/node_matching.hpp"
#include "import/scale_helpers.hpp"
#include "scene/assumptions.hpp"
#include "scene/pose.hpp"
#include "scene/validate.hpp"

namespace cooker {
namespace {

// For each node of the source, the model's or kNone.
using Matches = std::vector<uint32_t>;

std::string listed(const std::set<std::string>& names) {
  constexpr size_t kMost = 8;
  std::string text;
  size_t count = 0;
  for (auto name = names.begin(); name != names.end() && count < kMost; ++name)
    text += (count++ == 0 ? "" : ", ") + *name;
  return names.size() > kMost ? fmt::format("{} and {} more", text, names.size() - kMost) : text;
}

// Files in different units have the same bones at different lengths.
double median_bone_ratio(const Scene& model, const Scene& source, const Matches& matches) {
  const auto length = [](const Node& node) {
    return glm::length(node.matrix ? glm::dvec3((*node.matrix)[3]) : node.rest.translation);
  };
  std::vector<double> ratios;
  for (size_t node = 0; node < matches.size(); ++node) {
    if (matches[node] == kNone) continue;
    const double theirs = length(source.nodes[node]), ours = length(model.nodes[matches[node]]);
    if (theirs > 0 && ours > 0) ratios.push_back(theirs / ours);
  }
  std::sort(ratios.begin(), ratios.end());
  return ratios.size() < 3 ? 1 : ratios[ratios.size() / 2];
}

struct Extent {
  glm::dvec3 low{HUGE_VAL}, high{-HUGE_VAL};

  void add(const glm::dvec3& point) {
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  bool empty() const { return low.x > high.x; }
  glm::dvec4 corner(int i) const { return {i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z, 1}; }
};

// Per node, the box around the vertices that follow it, in its own space.
std::vector<Extent> carried_boxes(const Scene& scene) {
  std::vector<Extent> boxes(scene.nodes.size());
  for (size_t index = 0; index < scene.nodes.size(); ++index) {
    const Node& node = scene.nodes[index];
    if (node.mesh == kNone) continue;
    for (const Primitive& primitive : scene.meshes[node.mesh].primitives) {
      if (skin_of(node, primitive) == kNone) {
        for (const glm::vec3& position : primitive.positions) boxes[index].add(position);
        continue;
      }
      const Skin& skin = scene.skins[node.skin];
      for (size_t slot = 0; slot < primitive.weights.size(); ++slot) {
        if (primitive.weights[slot] == 0) continue;
        const glm::dvec4 position(primitive.positions[slot / primitive.influences], 1);
        boxes[skin.joints[primitive.joints[slot]]].add(skin.inverse_binds[primitive.joints[slot]] * position);
      }
    }
  }
  return boxes;
}

double farthest_apart(const Extent& box, const glm::dmat4& one, const glm::dmat4& other) {
  double farthest = 0;
  for (int i = 0; i < 8; ++i) farthest = std::max(farthest, glm::distance(one * box.corner(i), other * box.corner(i)));
  return farthest;
}

// What a clip does not animate rests as in the model. Where the source rests otherwise, the clip puts the vertices
// somewhere else on its own skeleton, which is the one that drives a piece of clothing.
void warn_of_other_rest(const Scene& model, const Scene& source, const Matches& matches, Warnings& warnings) {
  const std::vector<Extent> boxes = carried_boxes(model);
  const std::span<const Clip> copies = std::span(model.clips).last(source.clips.size());
  Occurrences differences;
  for (size_t clip = 0; clip < copies.size(); ++clip) {
    const double start = key_times(source.clips[clip]).front();
    const Pose theirs = sample_pose(source, source.clips[clip], start), ours = sample_pose(model, copies[clip], start);
    const auto gap = [&](const Extent& box, uint32_t node) {
      return farthest_apart(box, theirs.scene_from_node[node], ours.scene_from_node[matches[node]]);
    };
    Extent whole;
    for (size_t node = 0; node < boxes.size(); ++node) {
      for (int i = 0; i < 8 && !boxes[node].empty(); ++i) whole.add(ours.scene_from_node[node] * boxes[node].corner(i));
    }
    const double tolerated = kNoticeable * glm::distance(whole.low, whole.high);
    double farthest = tolerated;
    uint32_t worst = kNone;
    for (uint32_t node = 0; node < matches.size(); ++node) {
      if (matches[node] == kNone || boxes[matches[node]].empty()) continue;
      const double distance = gap(boxes[matches[node]], node);
      if (distance > farthest) worst = node;
      farthest = std::max(farthest, distance);
    }
    if (worst == kNone) continue;
    // The cause is the highest node whose difference alone would move those vertices noticeably.
    uint32_t cause = worst;
    for (uint32_t node = worst; node != kNone; node = source.nodes[node].parent) {
      if (matches[node] == kNone) continue;
      const glm::dmat4& placed = ours.scene_from_node[matches[worst]];
      const glm::dmat4 node_from_worst = glm::inverse(ours.scene_from_node[matches[node]]) * placed;
      if (farthest_apart(boxes[matches[worst]], theirs.scene_from_node[node] * node_from_worst, placed) > tolerated)
        cause = node;
    }
    differences.add(
        fmt::format("its skeleton rests differently from the model's, at or above {}: that moves vertices "
                    "by {:.3g} units in {}",
                    label("node", cause, source.nodes[cause].name), farthest, label("clip", clip, copies[clip].name)),
        farthest);
  }
  if (!differences) return;
  warnings.push_back(differences.text() +
                     "; the bounds hold for the model's own skeleton, so if the engine plays the clip on this file's, "
                     "export both with one rest pose");
}

// A node that the model simply lacks moves nothing of it. A node that the model has by another name does.
bool has_unmatched_movers(const Scene& model, const Matches& matches) {
  std::vector<bool> movers = nodes_that_move_geometry(model);
  for (const uint32_t node : matches) {
    if (node != kNone) movers[node] = false;
  }
  // A reader's root, or an armature's, seldom has the same name in two files.
  for (size_t node = 0; node < movers.size(); ++node) {
    if (movers[node] && (model.nodes[node].parent != kNone || model.nodes[node].mesh != kNone)) return true;
  }
  return std::any_of(model.skins.begin(), model.skins.end(), [&](const Skin& skin) {
    return std::any_of(skin.joints.begin(), skin.joints.end(), [&](uint32_t joint) { return movers[joint]; });
  });
}

// Per node of the source, whether it or a node below it is one of the model's.
std::vector<bool> above_a_match(const Scene& source, const Matches& matches) {
  std::vector<bool> above(matches.size());
  for (uint32_t start = 0; start < matches.size(); ++start) {
    if (matches[start] == kNone) continue;
    for (uint32_t node = start; node != kNone && !above[node]; node = source.nodes[node].parent) above[node] = true;
  }
  return above;
}

// Adds the clips without their channels. The file's name is their alias.
void name_clips(Scene& model, const Scene& source, const std::string& file_stem) {
  for (const Clip& clip : source.clips) {
    // A clip has room for two names, and an alias that it came with is the one that release 1.0.0 gave it.
    const std::string& own = clip.alias.empty() ? clip.name : clip.alias;
    // Mixamo gives every clip one name, so there the file's name is the only one that tells them apart.
    const bool anonymous = own.empty() || without_namespace(own) == "mixamo.com";
    const std::string& name = anonymous ? file_stem : own;
    model.clips.push_back({.name = name, .alias = name == file_stem ? std::string() : file_stem});
  }
}

bool plays_alike(const Clip& one, const Clip& other) {
  const auto parts = [](const Channel& c) { return std::tie(c.node, c.property, c.interpolation, c.times, c.values); };
  return std::equal(one.channels.begin(), one.channels.end(), other.channels.begin(), other.channels.end(),
                    [&](const Channel& a, const Channel& b) { return parts(a) == parts(b); });
}

// An engine that looks such a clip up gets the bounds of another.
void warn_of_hidden_clips(const Scene& model, size_t added, Warnings& warnings) {
  Occurrences hidden;
  for (const Clip& clip : std::span(model.clips).last(added)) {
    const auto is_found_by = [&](const std::string& wanted) {
      auto found = std::find_if(model.clips.begin(), model.clips.end(), [&](auto& c) { return c.name == wanted; });
      if (found == model.clips.end())
        found = std::find_if(model.clips.begin(), model.clips.end(), [&](auto& c) { return c.alias == wanted; });
      return !wanted.empty() && (&*found == &clip || plays_alike(*found, clip));
    };
    if (!is_found_by(clip.name) && !is_found_by(clip.alias)) hidden.add("clip " + in_quotes(clip.name));
  }
  if (!hidden) return;
  warnings.push_back(hidden.text() +
                     ": a look-up by its name or by its file's finds an earlier clip; rename it, or use its index");
}

// Returns whether the model's node has a place for it. Adds to `unmatched_targets`.
bool copy_channel(const Scene& model, uint32_t node, const Scene& source, const Channel& channel, Clip& clip,
                  std::set<std::string>& unmatched_targets) {
  if (node == kNone) return false;
  if (channel.property != Property::kMorphWeights) {
    clip.channels.emplace_back(channel).node = node;
    return true;
  }
  std::optional<CopiedWeights> weights = copy_morph_weights(model, node, source, channel);
  if (!weights) return false;
  clip.channels.push_back(std::move(weights->channel));
  for (const std::string& name : weights->unmatched_names) unmatched_targets.insert(in_quotes(name));
  return true;
}

void copy_channels(Scene& model, const Scene& source, const Matches& matches, Warnings& warnings) {
  const std::vector<bool> above = above_a_match(source, matches);
  const bool may_be_misnamed = has_unmatched_movers(model, matches);
  std::set<std::string> unmatched, unmatched_targets;
  size_t kept = 0, dropped = 0;
  bool loses_motion = false;
  for (size_t clip = 0; clip < source.clips.size(); ++clip) {
    Clip& copy = model.clips[model.clips.size() - source.clips.size() + clip];
    for (const Channel& channel : source.clips[clip].channels) {
      if (copy_channel(model, matches[channel.node], source, channel, copy, unmatched_targets)) {
        ++kept;
        continue;
      }
      const bool morphs = channel.property == Property::kMorphWeights;
      unmatched.insert(label("node", channel.node, source.nodes[channel.node].name) +
                       (morphs ? " (morph weights)" : ""));
      ++dropped;
      loses_motion |= morphs || may_be_misnamed || above[channel.node];
    }
  }
  if (kept == 0)
    fail("none of its channels matches a node of the model; it animates {}",
         unmatched.empty() ? "nothing" : listed(unmatched));
  if (!unmatched_targets.empty()) {
    warnings.push_back(fmt::format(
        "the model has no morph target named {}, so those weights were left out; if they should move it, use the "
        "model's names",
        listed(unmatched_targets)));
  }
  if (!loses_motion) return;
  warnings.push_back(fmt::format(
      "{} channels match nothing in the model and were left out: {}; if they should move it, use the model's names",
      dropped, listed(unmatched)));
}

std::string axis_name(const glm::dvec3& direction) {
  const int axis = direction.x != 0 ? 0 : direction.y != 0 ? 1 : 2;
  return {direction[axis] < 0 ? '-' : '+', "XYZ"[axis]};
}

// An engine that imports both files turns each upright by itself, and copying the values does not.
void warn_of_other_up(const Scene& model, const Scene& source, Warnings& warnings) {
  if (source.up == model.up) return;
  warnings.push_back(fmt::format("it has {} up and the model has {}, and its clips were not turned; export them alike",
                                 axis_name(source.up), axis_name(model.up)));
}

void append_clips(Scene& model, const Scene& source, const Matches& matches, const std::string& file_stem,
                  Warnings& warnings) {
  name_clips(model, source, file_stem);
  copy_channels(model, source, matches, warnings);
  take_apart_animated_matrices(model);
  warn_of_hidden_clips(model, source.clips.size(), warnings);
  warn_of_other_up(model, source, warnings);
  if (const double ratio = median_bone_ratio(model, source, matches); ratio > 2 || ratio < 0.5) {
    warnings.push_back(
        fmt::format("its bones are {:.3g} times as long as the model's; the two files may use different units, so "
                    "export them alike",
                    ratio));
  } else {
    warn_of_other_rest(model, source, matches, warnings);
  }
}

}  // namespace

void add_animations(Scene& model, const Scene& source, const std::filesystem::path& path, Warnings& warnings) {
  try {
    if (source.clips.empty()) fail("it has no clips");
    Matches matches = match_nodes(model, source);
    std::optional<Scene> with_helpers;
    if (has_scale_helpers(model) || has_scale_helpers(source))
      match_scale_helpers(model, with_helpers.emplace(source), matches);
    append_clips(model, with_helpers ? *with_helpers : source, matches, to_utf8(path.stem()), warnings);
  } catch (const AssetError& error) {
    fail("{}: {}", shown(path), error.what());
  }
}

}  // namespace cooker
