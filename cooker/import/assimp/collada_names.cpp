// Release 1.0.0 left the grouping and naming of COLLADA clips to Assimp 5.2.5, and programs and settings files use
// those names. This works out what they were.
#include <algorithm>
#include <utility>

#include "import/assimp/collada_document.hpp"

namespace cooker::assimp {
namespace {

struct OldClip {
  std::string name;
  std::vector<pugi::xml_node> channels;
};

// Appends the clips below an <animation>, deepest first, and then its own. A clip is named by its path. Children that
// each have one channel, all for different targets, are joined to their parent.
void append_old_clips(pugi::xml_node element, const std::string& path, int depth, std::vector<OldClip>& clips) {
  constexpr int kDeepest = 32;
  const size_t first = clips.size();
  OldClip own{path, {element.children("channel").begin(), element.children("channel").end()}};
  std::set<std::string_view> targets;
  bool joins = true;
  for (const pugi::xml_node child : element.children("animation")) {
    const size_t before = clips.size();
    const std::string child_path = path + "_" + child.attribute("name").as_string("animation");
    if (depth < kDeepest) append_old_clips(child, child_path, depth + 1, clips);
    if (clips.size() == before) continue;
    joins = joins && clips.size() == before + 1 && clips.back().name == child_path &&
            clips.back().channels.size() == 1 &&
            targets.insert(clips.back().channels[0].attribute("target").value()).second;
  }
  if (joins) {
    for (size_t i = first; i < clips.size(); ++i) own.channels.push_back(clips[i].channels[0]);
    clips.resize(first);
  }
  if (!own.channels.empty()) clips.push_back(std::move(own));
}

// Clips of one length that each move one node, a different one, were joined again.
void join_single_nodes(const ColladaDocument& document, std::vector<OldClip>& clips) {
  struct Joined {
    std::vector<size_t> members;
    std::set<std::string_view> nodes;
  };
  std::map<float, Joined> by_length;
  for (size_t i = 0; i < clips.size(); ++i) {
    std::set<std::string_view> nodes;
    float length = 0;
    for (const pugi::xml_node channel : clips[i].channels) {
      const std::string_view target = channel.attribute("target").value();
      nodes.insert(target.substr(0, target.find('/')));
      const pugi::xml_node sampler = document.find("sampler", channel.attribute("source").value());
      for (const float time : numbers_of(document.input(sampler, "INPUT")).values) length = std::max(length, time);
    }
    if (nodes.size() != 1) continue;
    by_length[length].members.push_back(i);
    by_length[length].nodes.insert(*nodes.begin());
  }
  std::set<size_t> leaders;
  for (const auto& [length, joined] : by_length) {
    if (joined.members.size() < 2 || joined.nodes.size() < joined.members.size()) continue;
    leaders.insert(joined.members[0]);
    std::vector<pugi::xml_node>& all = clips[joined.members[0]].channels;
    for (size_t k = 1; k < joined.members.size(); ++k) {
      const std::vector<pugi::xml_node> moved = std::exchange(clips[joined.members[k]].channels, {});
      all.insert(all.end(), moved.begin(), moved.end());
    }
  }
  size_t position = 0;
  for (size_t i = 0; i < clips.size(); ++i) {
    if (leaders.contains(i)) clips[i].name = fmt::format("combinedAnim_{}", position);
    if (!clips[i].channels.empty()) ++position;
  }
}

}  // namespace

std::map<std::set<pugi::xml_node>, std::string> first_release_clip_names(const ColladaDocument& document) {
  std::vector<OldClip> clips;
  for (const pugi::xml_node library : document.root().children("library_animations"))
    append_old_clips(library, library.child("animation").attribute("name").as_string("animation"), 0, clips);
  if (clips.size() > 1) join_single_nodes(document, clips);
  std::map<std::set<pugi::xml_node>, std::string> names;
  for (const OldClip& clip : clips) names[{clip.channels.begin(), clip.channels.end()}] = valid_utf8(clip.name);
  return names;
}

}  // namespace cooker::assimp
