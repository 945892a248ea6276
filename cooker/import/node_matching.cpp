#include "import/node_matching.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

std::string as_written(std::string_view name) { return std::string(name); }

// Tools turn the characters that they reserve into '_', or drop them.
std::string without_punctuation(std::string_view name) {
  std::string letters(name);
  std::erase_if(letters, [](char c) { return std::string_view(":|_. ").find(c) != std::string_view::npos; });
  return letters;
}

std::string own_part(std::string_view name) { return std::string(without_namespace(name)); }

// Mixamo's namespace, which may be numbered, can be told even when its colon has been rewritten.
std::string loosest_spelling(std::string_view name) {
  constexpr std::string_view kMixamo = "mixamorig";
  name = without_namespace(name);
  if (const size_t found = name.find(kMixamo); found != name.npos)
    name.remove_prefix(std::min(name.size(), name.find_first_not_of("0123456789", found + kMixamo.size())));
  return without_punctuation(name);
}

// From the closest to the loosest.
constexpr std::array kSpellings = {as_written, without_punctuation, own_part, loosest_spelling};

class Matcher {
 public:
  Matcher(const Scene& model, const Scene& source)
      : model_(model),
        source_(source),
        matches_(source.nodes.size(), kNone),
        taken_(model.nodes.size()),
        is_joint_(model.nodes.size()),
        animated_(source.nodes.size()),
        morphed_(source.nodes.size()) {
    for (const Skin& skin : model.skins) {
      for (const uint32_t joint : skin.joints) is_joint_[joint] = true;
    }
    for (const Clip& clip : source.clips) {
      for (const Channel& channel : clip.channels) {
        animated_[channel.node] = true;
        if (channel.property == Property::kMorphWeights) morphed_[channel.node] = true;
      }
    }
  }

  // Pairs the free nodes whose names are equal in this spelling.
  void match_by(std::string (*spelling)(std::string_view), bool animated) {
    std::map<std::string, Namesakes> groups;
    for (uint32_t node = 0; node < source_.nodes.size(); ++node) {
      if (matches_[node] == kNone && animated_[node] == animated)
        groups[spelling(source_.nodes[node].name)].theirs.push_back(node);
    }
    groups.erase("");
    for (uint32_t node = 0; node < model_.nodes.size() && !groups.empty(); ++node) {
      const auto group = groups.find(spelling(model_.nodes[node].name));
      if (!taken_[node] && group != groups.end()) group->second.ours.push_back(node);
    }
    for (const auto& [name, group] : groups) settle(group);
  }

  const std::vector<uint32_t>& matches() const { return matches_; }

 private:
  struct Namesakes {
    std::vector<uint32_t> theirs, ours;  // Of the source, and of the model.
  };
  struct Pairing {
    uint32_t theirs, ours;
  };
  // Whether the two play the same part, then how many of their ancestors share names. Larger is better.
  using Likeness = std::pair<bool, uint32_t>;

  Likeness likeness(Pairing pair) const {
    const bool is_mesh = source_.nodes[pair.theirs].mesh != kNone || morphed_[pair.theirs];
    Likeness result{is_mesh ? model_.nodes[pair.ours].mesh != kNone : is_joint_[pair.ours], 0};
    constexpr uint32_t kEnough = 32;
    for (; result.second < kEnough; ++result.second) {
      pair = {source_.nodes[pair.theirs].parent, model_.nodes[pair.ours].parent};
      if (pair.theirs == kNone && pair.ours == kNone) return {result.first, kEnough};  // The same path from the root.
      if (pair.theirs == kNone || pair.ours == kNone) break;
      if (loosest_spelling(source_.nodes[pair.theirs].name) != loosest_spelling(model_.nodes[pair.ours].name)) break;
    }
    return result;
  }

  void refuse_if_animated(uint32_t theirs, const Namesakes& group) const {
    if (!animated_[theirs]) return;
    fail(
        "node {}: the name is ambiguous: {} of its nodes and {} of the model's go by it, and their parents do not "
        "tell them apart",
        in_quotes(source_.nodes[theirs].name), group.theirs.size(), group.ours.size());
  }

  void settle(const Namesakes& group) {
    constexpr uint64_t kMostPairings = 1'000'000;
    if (uint64_t{group.theirs.size()} * group.ours.size() > kMostPairings)
      return refuse_if_animated(group.theirs[0], group);
    std::map<Likeness, std::vector<Pairing>, std::greater<>> best_first;
    for (const uint32_t theirs : group.theirs) {
      for (const uint32_t ours : group.ours) best_first[likeness({theirs, ours})].push_back({theirs, ours});
    }
    for (auto& [score, equals] : best_first) {
      const auto is_spoken_for = [&](Pairing pair) { return matches_[pair.theirs] != kNone || taken_[pair.ours]; };
      std::erase_if(equals, is_spoken_for);
      for (const Pairing pair : equals) {
        if (is_spoken_for(pair)) {  // By a pairing that is just as good.
          refuse_if_animated(pair.theirs, group);
          continue;
        }
        matches_[pair.theirs] = pair.ours;
        taken_[pair.ours] = true;
      }
    }
  }

  const Scene& model_;
  const Scene& source_;
  std::vector<uint32_t> matches_;
  std::vector<bool> taken_, is_joint_;    // By node of the model.
  std::vector<bool> animated_, morphed_;  // By node of the source.
};

}  // namespace

std::vector<uint32_t> match_nodes(const Scene& model, const Scene& source) {
  Matcher matcher(model, source);
  for (const bool animated : {true, false}) {
    for (const auto spelling : kSpellings) matcher.match_by(spelling, animated);
  }
  return matcher.matches();
}

std::vector<uint32_t> match_morph_names(std::span<const std::string> ours, std::span<const std::string> theirs) {
  std::vector<uint32_t> matches(theirs.size(), kNone);
  std::vector<bool> taken(ours.size());
  bool shares_a_name = false;
  for (const auto spelling : kSpellings) {
    std::multimap<std::string, uint32_t> untaken;  // Namesakes stay in their order.
    for (uint32_t target = 0; target < ours.size(); ++target) {
      if (!taken[target]) untaken.emplace(spelling(ours[target]), target);
    }
    for (size_t target = 0; target < theirs.size(); ++target) {
      if (matches[target] != kNone) continue;
      const std::string name = spelling(theirs[target]);
      const auto first = untaken.lower_bound(name);
      if (first == untaken.end() || first->first != name) continue;
      matches[target] = first->second;
      taken[first->second] = true;
      untaken.erase(first);
      shares_a_name |= !name.empty();
    }
  }
  return shares_a_name ? matches : std::vector<uint32_t>();
}

}  // namespace cooker
