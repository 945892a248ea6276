#include "import/animations.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "scene/validate.hpp"

namespace cooker {
namespace {

using NameIndex = std::multimap<std::string_view, uint32_t>;

std::string_view without_namespace(std::string_view name) { return name.substr(name.find_last_of(":|") + 1); }

// The model's node for each animated node of the source, or kNone.
std::map<uint32_t, uint32_t> match_nodes(const Scene& model, const Scene& source) {
  NameIndex exact, bare;
  for (uint32_t node = 0; node < model.nodes.size(); ++node) {
    exact.emplace(model.nodes[node].name, node);
    bare.emplace(without_namespace(model.nodes[node].name), node);
  }
  std::map<uint32_t, uint32_t> matches;
  std::map<uint32_t, std::string_view> taken;
  for (const Clip& clip : source.clips) {
    for (const Channel& channel : clip.channels) {
      const std::string_view name = source.nodes[channel.node].name;
      if (!matches.emplace(channel.node, kNone).second || without_namespace(name).empty()) continue;
      const auto [first, last] =
          exact.contains(name) ? exact.equal_range(name) : bare.equal_range(without_namespace(name));
      if (first == last) continue;
      if (std::next(first) != last) {
        fail("node {}: the name is ambiguous: it matches {} nodes of the model", in_quotes(name),
             std::distance(first, last));
      }
      if (const auto [other, added] = taken.emplace(first->second, name); !added) {
        fail("nodes {} and {}: the names are ambiguous: both match the model's {}", in_quotes(other->second),
             in_quotes(name), in_quotes(model.nodes[first->second].name));
      }
      matches[channel.node] = first->second;
    }
  }
  return matches;
}

std::string listed(const std::set<std::string>& names) {
  constexpr size_t kMost = 8;
  std::string text;
  size_t count = 0;
  for (auto name = names.begin(); name != names.end() && count < kMost; ++name)
    text += (count++ == 0 ? "" : ", ") + *name;
  return names.size() > kMost ? fmt::format("{} and {} more", text, names.size() - kMost) : text;
}

// Files in different units have the same bones at different lengths.
double median_bone_ratio(const Scene& model, const Scene& source, const std::map<uint32_t, uint32_t>& matches) {
  const auto length = [](const Node& node) {
    return glm::length(node.matrix ? glm::dvec3((*node.matrix)[3]) : node.rest.translation);
  };
  std::vector<double> ratios;
  for (const auto& [from, to] : matches) {
    if (to == kNone) continue;
    const double theirs = length(source.nodes[from]), ours = length(model.nodes[to]);
    if (theirs > 0 && ours > 0) ratios.push_back(theirs / ours);
  }
  std::sort(ratios.begin(), ratios.end());
  return ratios.size() < 3 ? 1 : ratios[ratios.size() / 2];
}

void append_clips(Scene& model, const Scene& source, const std::string& file_stem, Warnings& warnings) {
  if (source.clips.empty()) fail("it has no clips");
  const std::map<uint32_t, uint32_t> matches = match_nodes(model, source);
  std::set<std::string> unmatched;
  size_t kept = 0, dropped = 0;
  for (const Clip& clip : source.clips) {
    // Mixamo gives every clip one name, so there the file's name is the only one that tells them apart.
    const bool anonymous = clip.name.empty() || without_namespace(clip.name) == "mixamo.com";
    const std::string& name = anonymous ? file_stem : clip.name;
    if (std::any_of(model.clips.begin(), model.clips.end(), [&](const Clip& other) { return other.name == name; }))
      warnings.push_back(
          fmt::format("an earlier clip is named {} too, and is the one that a look-up by name finds", in_quotes(name)));
    Clip& copy = model.clips.emplace_back(Clip{.name = name});
    for (const Channel& channel : clip.channels) {
      const uint32_t node = matches.at(channel.node);
      const bool fits = node != kNone && (channel.property != Property::kMorphWeights ||
                                          value_width(channel) == model.nodes[node].morph_weights.size());
      if (fits) {
        copy.channels.emplace_back(channel).node = node;
        ++kept;
      } else {
        unmatched.insert(label("node", channel.node, source.nodes[channel.node].name) +
                         (node == kNone ? "" : " (morph weights)"));
        ++dropped;
      }
    }
  }
  if (kept == 0)
    fail("none of its channels matches a node of the model; it animates {}",
         unmatched.empty() ? "nothing" : listed(unmatched));
  if (dropped > 0)
    warnings.push_back(
        fmt::format("{} channels match nothing in the model and were left out: {}", dropped, listed(unmatched)));
  if (const double ratio = median_bone_ratio(model, source, matches); ratio > 2 || ratio < 0.5) {
    warnings.push_back(
        fmt::format("its bones are {:.3g} times as long as the model's; the two files may use different units", ratio));
  }
  take_apart_animated_matrices(model);
}

}  // namespace

void add_animations(Scene& model, const Scene& source, const std::filesystem::path& path, Warnings& warnings) {
  try {
    append_clips(model, source, to_utf8(path.stem()), warnings);
  } catch (const AssetError& error) {
    fail("{}: {}", shown(path), error.what());
  }
}

}  // namespace cooker
