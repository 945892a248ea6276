#include "import/scale_helpers.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace cooker {
namespace {

// A node hangs on its undoing helper, if it has one, and that on its twin, if it has one.
struct Helpers {
  uint32_t undoing = kNone;
  uint32_t twin = kNone;
};

bool is_helper(const Node& node) { return node.undoes_scale || node.twin_of != kNone; }

Helpers helpers_of(const Scene& scene, uint32_t node) {
  Helpers helpers;
  uint32_t above = scene.nodes[node].parent;
  if (above != kNone && scene.nodes[above].undoes_scale) {
    helpers.undoing = above;
    above = scene.nodes[above].parent;
  }
  if (above != kNone && scene.nodes[above].twin_of != kNone) helpers.twin = above;
  return helpers;
}

// A twin stays beside its original, which may have been given helpers since.
void rehang_twins(Scene& scene) {
  for (Node& node : scene.nodes) {
    if (node.twin_of != kNone) node.parent = scene.nodes[node.twin_of].parent;
  }
}

Channel held_at_rest(const Scene& scene, uint32_t node, Property property, float time) {
  const Transform& rest = scene.nodes[node].rest;
  const glm::vec3 v = property == Property::kScale ? rest.scale : rest.translation;
  const glm::quat q = rest.rotation;
  return {node,
          property,
          Interpolation::kStep,
          {time},
          property == Property::kRotation ? std::vector{q.x, q.y, q.z, q.w} : std::vector{v.x, v.y, v.z}};
}

// A node and its helpers share one scale between them. A clip that sets the part of any must set them all, or it
// would be mixed with the other file's rest pose, which shares it out differently.
void complete_channels(Scene& scene, const std::vector<uint32_t>& nodes) {
  for (Clip& clip : scene.clips) {
    std::set<std::pair<uint32_t, Property>> animated;
    for (const Channel& channel : clip.channels) animated.emplace(channel.node, channel.property);
    const float start = key_times(clip).front();
    for (const uint32_t node : nodes) {
      const Helpers helpers = helpers_of(scene, node);
      std::vector<std::pair<uint32_t, Property>> parts = {{node, Property::kTranslation}, {node, Property::kScale}};
      if (helpers.undoing != kNone) parts.emplace_back(helpers.undoing, Property::kScale);
      if (helpers.twin != kNone) parts.emplace_back(helpers.twin, Property::kScale);
      if (std::none_of(parts.begin(), parts.end(), [&](const auto& part) { return animated.contains(part); })) continue;
      for (const auto& [owner, property] : parts) {
        if (!animated.contains({owner, property}) && !scene.nodes[owner].matrix)
          clip.channels.push_back(held_at_rest(scene, owner, property, start));
      }
    }
  }
}

}  // namespace

bool has_scale_helpers(const Scene& scene) { return std::any_of(scene.nodes.begin(), scene.nodes.end(), is_helper); }

uint32_t add_undoing_helper(Scene& scene, uint32_t node) {
  const auto helper = static_cast<uint32_t>(scene.nodes.size());
  scene.nodes.push_back({.name = scene.nodes[node].name + " (parent's scale undone)",
                         .parent = scene.nodes[node].parent,
                         .undoes_scale = true});
  scene.nodes[node].parent = helper;
  return helper;
}

uint32_t add_twin_helper(Scene& scene, uint32_t node) {
  const uint32_t undoing = helpers_of(scene, node).undoing, top = undoing == kNone ? node : undoing;
  const uint32_t original = scene.nodes[top].parent, helper = static_cast<uint32_t>(scene.nodes.size());
  scene.nodes.push_back({.name = scene.nodes[node].name + " (parent without scale)",
                         .parent = scene.nodes[original].parent,
                         .rest = scene.nodes[original].rest,
                         .matrix = scene.nodes[original].matrix,
                         .twin_of = original});
  for (Clip& clip : scene.clips) {
    for (size_t i = 0, count = clip.channels.size(); i < count; ++i) {
      if (clip.channels[i].node == original && clip.channels[i].property != Property::kMorphWeights)
        clip.channels.emplace_back(Channel(clip.channels[i])).node = helper;
    }
  }
  scene.nodes[top].parent = helper;
  return helper;
}

void match_scale_helpers(Scene& model, Scene& source, std::vector<uint32_t>& matches) {
  // Helpers that both files have are matched by name already, even in a glTF file that was emitted from one.
  const std::set<uint32_t> taken(matches.begin(), matches.end());
  std::vector<uint32_t> helped;
  for (uint32_t theirs = 0, count = static_cast<uint32_t>(matches.size()); theirs < count; ++theirs) {
    const uint32_t ours = matches[theirs];
    if (ours == kNone || is_helper(source.nodes[theirs]) || is_helper(model.nodes[ours])) continue;
    if (source.nodes[theirs].parent == kNone || model.nodes[ours].parent == kNone) continue;
    const auto pair_up = [&](uint32_t their_helper, uint32_t our_helper, uint32_t (*add)(Scene&, uint32_t)) {
      const bool only_theirs = their_helper != kNone && matches[their_helper] == kNone;
      const bool only_ours = our_helper != kNone && !taken.contains(our_helper);
      if (!only_theirs && !only_ours) return;
      if (their_helper == kNone) their_helper = add(source, theirs);
      matches.resize(source.nodes.size(), kNone);
      matches[their_helper] = our_helper == kNone ? add(model, ours) : our_helper;
    };
    const Helpers their = helpers_of(source, theirs), our = helpers_of(model, ours);
    pair_up(their.twin, our.twin, add_twin_helper);
    pair_up(their.undoing, our.undoing, add_undoing_helper);
    if (is_helper(source.nodes[source.nodes[theirs].parent])) helped.push_back(theirs);
  }
  rehang_twins(model);
  rehang_twins(source);
  complete_channels(source, helped);
}

}  // namespace cooker
