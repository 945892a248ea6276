#include "pipeline/resolve.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "pipeline/glob.hpp"

namespace cooker {
namespace {

bool is_wild(std::string_view pattern) { return pattern.find_first_of("*?") != std::string_view::npos; }

bool is_named(std::string_view pattern, const Clip& clip) { return matches_clip(pattern, clip); }
bool is_named(std::string_view pattern, const Node& node) { return matches_name(pattern, node.name); }

// Some names to go by: those that hold the pattern in any case, or else the first few.
template <typename Item>
std::string examples(const std::vector<Item>& items, std::string_view pattern) {
  constexpr size_t kMost = 4;
  for (const std::string& part : {fold_case(pattern), std::string()}) {
    std::vector<std::string> names;
    for (const Item& item : items) {
      if (names.size() < kMost && !item.name.empty() && fold_case(item.name).find(part) != std::string::npos)
        names.push_back(in_quotes(item.name));
    }
    if (!names.empty()) return fmt::format("; it has, for example, {}", fmt::join(names, ", "));
  }
  return "";
}

// The items that any of the patterns names, increasing. `place` and `kind` are for messages.
template <typename Item>
std::vector<uint32_t> find_named(const std::vector<Item>& items, std::span<const std::string> patterns,
                                 std::string_view place, std::string_view kind, Warnings& warnings) {
  std::set<uint32_t> found;
  for (const std::string& pattern : patterns) {
    bool matched = false;
    for (uint32_t i = 0; i < items.size(); ++i) {
      if (!is_named(pattern, items[i])) continue;
      found.insert(i);
      matched = true;
    }
    if (matched) continue;
    const std::string text =
        fmt::format("{}: no {} is named {}{}", place, kind, in_quotes(pattern), examples(items, pattern));
    if (!is_wild(pattern)) throw AssetError(text);
    warnings.push_back(text);
  }
  return {found.begin(), found.end()};
}

RootMotion find_root_motion(const std::vector<std::string>& words, const Scene& scene, Warnings& warnings) {
  if (words.empty()) return {};
  const std::vector<uint32_t> nodes = find_named(scene.nodes, {words.data(), 1}, "root-motion", "node", warnings);
  if (nodes.size() != 1)
    fail("root-motion: {} nodes are named {}, and it must name one", nodes.size(), in_quotes(words[0]));
  const auto moves_it = [&](const Clip& clip) {
    return std::any_of(clip.channels.begin(), clip.channels.end(),
                       [&](const Channel& c) { return c.node == nodes[0]; });
  };
  if (std::none_of(scene.clips.begin(), scene.clips.end(), moves_it)) {
    warnings.push_back(fmt::format("root-motion: no clip moves {}, so there is nothing to remove",
                                   label("node", nodes[0], scene.nodes[nodes[0]].name)));
  }
  const auto has = [&](const char* part) { return std::find(words.begin() + 1, words.end(), part) != words.end(); };
  return {.node = nodes[0], .height = has("height"), .turn = has("turn"), .all = has("all")};
}

}  // namespace

bool matches_clip(std::string_view pattern, const Clip& clip) {
  return matches_name(pattern, clip.name) || (!clip.alias.empty() && matches_name(pattern, clip.alias));
}

CookOptions resolve_options(const Settings& settings, const Scene& scene, Warnings& warnings) {
  CookOptions options = settings.cook;
  // Code can turn the nodes of an asset that has no clip, but only a skeleton is expected to have the name.
  const bool expects_joints = !scene.clips.empty() || !scene.skins.empty();
  for (const NamedValue<double>& turned : settings.turned_joints) {
    const auto has_name = [&](const Node& node) { return is_named(turned.name, node); };
    if (!expects_joints && std::none_of(scene.nodes.begin(), scene.nodes.end(), has_name)) continue;
    for (const uint32_t node : find_named(scene.nodes, {&turned.name, 1}, "turned-joints", "node", warnings))
      options.turned_joints[node] = std::max(options.turned_joints[node], turned.value);
  }
  std::erase_if(options.turned_joints, [](const auto& turned) { return turned.second == 0; });
  if (scene.clips.empty()) return options;

  for (const auto& [name, patterns] : settings.blends) {
    const std::string place = fmt::format("blend {}", in_quotes(name));
    options.blends.push_back({name, find_named(scene.clips, patterns, place, "cooked clip", warnings)});
    if (options.blends.back().clips.empty())
      fail("{}: no cooked clip is named {}{}", place, in_quotes(patterns[0]), examples(scene.clips, patterns[0]));
  }
  options.loops = find_named(scene.clips, settings.loops, "loops", "cooked clip", warnings);
  options.root_motion = find_root_motion(settings.root_motion, scene, warnings);
  return options;
}

std::vector<uint32_t> find_clips(const Scene& scene, std::span<const std::string> patterns) {
  Warnings unmatched;
  std::vector<uint32_t> clips = find_named(scene.clips, patterns, "--clips", "cooked clip", unmatched);
  if (!unmatched.empty()) throw AssetError(unmatched[0]);
  return clips;
}

void make_single_sided(const Settings& settings, Scene& scene, Warnings& warnings) {
  for (const std::string& pattern : settings.single_sided) {
    bool matched = pattern == "*";  // It means the whole asset, which may have no material.
    for (Material& material : scene.materials) {
      if (!matches_name(pattern, material.name)) continue;
      material.double_sided = false;
      matched = true;
    }
    if (matched) continue;
    warnings.push_back(
        fmt::format("single-sided: no material is named {}{}", in_quotes(pattern), examples(scene.materials, pattern)));
  }
}

}  // namespace cooker
