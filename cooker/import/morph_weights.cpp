#include "import/morph_weights.hpp"

#include <algorithm>
#include <cassert>
#include <span>

#include "import/node_matching.hpp"

namespace cooker {
namespace {

std::span<const std::string> morph_names_at(const Scene& scene, uint32_t node) {
  const uint32_t mesh = scene.nodes[node].mesh;
  if (mesh == kNone) return {};
  const std::vector<std::string>& names = scene.meshes[mesh].morph_names;
  assert(names.empty() || names.size() == scene.nodes[node].morph_weights.size());
  return names;
}

bool uses_target(const Channel& channel, size_t target) {
  const size_t width = value_width(channel);
  for (size_t at = target; at < channel.values.size(); at += width) {
    if (channel.values[at] != 0) return true;
  }
  return false;
}

// Then the targets that match nothing were most likely renamed, and an engine that goes by position plays them.
bool are_in_place(std::span<const uint32_t> matches) {
  for (size_t target = 0; target < matches.size(); ++target) {
    if (matches[target] != kNone && matches[target] != target) return false;
  }
  return true;
}

// `matches` gives each of the channel's targets its place among those of `rest`, or kNone.
std::vector<float> reordered_weights(const Channel& channel, std::span<const uint32_t> matches,
                                     std::span<const float> rest) {
  assert(matches.size() == value_width(channel));
  const size_t count = channel.values.size() / matches.size();  // Of values and tangents.
  std::vector<float> weights(count * rest.size());              // A target at rest has tangents of zero.
  for (size_t key = 0; key < channel.times.size(); ++key)
    std::copy(rest.begin(), rest.end(), &weights[value_index(channel, key) * rest.size()]);
  for (size_t i = 0; i < count; ++i) {
    for (size_t target = 0; target < matches.size(); ++target) {
      if (matches[target] != kNone)
        weights[i * rest.size() + matches[target]] = channel.values[i * matches.size() + target];
    }
  }
  return weights;
}

}  // namespace

std::optional<CopiedWeights> copy_morph_weights(const Scene& model, uint32_t node, const Scene& source,
                                                const Channel& channel) {
  const std::vector<float>& rest = model.nodes[node].morph_weights;
  const std::span<const std::string> names = morph_names_at(source, channel.node);
  const std::vector<uint32_t> matches = match_morph_names(morph_names_at(model, node), names);
  if (matches.empty() && value_width(channel) != rest.size()) return std::nullopt;
  CopiedWeights copy{channel};
  copy.channel.node = node;
  if (matches.empty() || (matches.size() == rest.size() && are_in_place(matches))) return copy;

  copy.channel.values = reordered_weights(channel, matches, rest);
  const size_t matched = matches.size() - static_cast<size_t>(std::count(matches.begin(), matches.end(), kNone));
  if (matched == rest.size()) return copy;
  for (size_t target = 0; target < matches.size(); ++target) {
    if (matches[target] == kNone && uses_target(channel, target)) copy.unmatched_names.push_back(names[target]);
  }
  return copy;
}

}  // namespace cooker
