#include <algorithm>
#include <set>
#include <span>

#include "import/assimp/convert.hpp"
#include "scene/pose.hpp"

namespace cooker::assimp {
namespace {

void append(std::vector<float>& values, const aiVector3D& v) { values.insert(values.end(), {v.x, v.y, v.z}); }
void append(std::vector<float>& values, const aiQuaternion& q) { values.insert(values.end(), {q.x, q.y, q.z, q.w}); }

template <typename Key>
void add_channel(uint32_t node, Property property, std::span<Key> keys, double ticks_per_second, Clip& clip) {
  if (keys.empty()) return;
  Channel& channel = clip.channels.emplace_back(Channel{node, property});
  for (const Key& key : keys) {
    channel.times.push_back(static_cast<float>(key.mTime / ticks_per_second));
    append(channel.values, key.mValue);
  }
}

// A key lists only the targets that have a key at that time. Each target's own curve is read at every key.
Channel merge_morph_keys(uint32_t node, size_t width, std::span<const aiMeshMorphKey> keys, double ticks_per_second) {
  Channel merged{node, Property::kMorphWeights};
  std::vector<Channel> curves(width, merged);
  for (const aiMeshMorphKey& key : keys) {
    merged.times.push_back(static_cast<float>(key.mTime / ticks_per_second));
    for (size_t i = 0; i < key.mNumValuesAndWeights; ++i) {
      if (key.mValues[i] >= width) continue;
      curves[key.mValues[i]].times.push_back(merged.times.back());
      curves[key.mValues[i]].values.push_back(static_cast<float>(key.mWeights[i]));
    }
  }
  for (const float time : merged.times) {
    for (const Channel& curve : curves)
      merged.values.push_back(curve.times.empty() ? 0 : static_cast<float>(sample_channel(curve, time)[0]));
  }
  return merged;
}

Clip convert_clip(Conversion& conversion, size_t index) {
  const aiAnimation& source = *conversion.source.mAnimations[index];
  const std::vector<ClipNames>& names = conversion.collada.clip_names;
  Clip clip{.name = index < names.size() ? names[index].name : to_string(source.mName)};
  if (index < names.size()) clip.alias = names[index].alias;
  const std::string place = label("clip", conversion.scene.clips.size(), clip.name);
  const double rate = source.mTicksPerSecond > 0 ? source.mTicksPerSecond : 25;  // Assimp's own default.
  const auto skip = [&](const std::string& name) {
    conversion.lost_channels.add(fmt::format("{}: a channel for {} fits no node", place, in_quotes(name)));
  };
  for (const aiNodeAnim* channel : std::span(source.mChannels, source.mNumChannels)) {
    if (channel->mNodeName.C_Str() == kClipMarker) continue;
    const uint32_t node = find_node(conversion, to_string(channel->mNodeName));
    if (node == kNone) {
      skip(to_string(channel->mNodeName));
      continue;
    }
    const uint32_t parent = conversion.scene.nodes[node].parent;
    if (parent != kNone && parent >= conversion.source_nodes.size()) {
      // A sheared node was split in two. A whole channel replaces the whole transform, so the outer half must vanish.
      if (channel->mNumPositionKeys == 0 || channel->mNumRotationKeys == 0 || channel->mNumScalingKeys == 0)
        fail("{}: {} is sheared, and only part of it is animated", place,
             label("node", node, conversion.scene.nodes[node].name));
      const auto time = static_cast<float>(channel->mPositionKeys[0].mTime / rate);
      clip.channels.push_back({parent, Property::kTranslation, Interpolation::kStep, {time}, {0, 0, 0}});
      clip.channels.push_back({parent, Property::kRotation, Interpolation::kStep, {time}, {0, 0, 0, 1}});
      clip.channels.push_back({parent, Property::kScale, Interpolation::kStep, {time}, {1, 1, 1}});
    }
    check_limit(place, std::max({channel->mNumPositionKeys, channel->mNumRotationKeys, channel->mNumScalingKeys}),
                conversion.limits.keys, "keys");
    add_channel(node, Property::kTranslation, std::span(channel->mPositionKeys, channel->mNumPositionKeys), rate, clip);
    add_channel(node, Property::kRotation, std::span(channel->mRotationKeys, channel->mNumRotationKeys), rate, clip);
    add_channel(node, Property::kScale, std::span(channel->mScalingKeys, channel->mNumScalingKeys), rate, clip);
  }
  std::set<uint32_t> morphed;
  for (const aiMeshMorphAnim* channel : std::span(source.mMorphMeshChannels, source.mNumMorphMeshChannels)) {
    const std::string name = to_string(channel->mName);
    const uint32_t node = find_node(conversion, name);
    if (node == kNone || conversion.scene.nodes[node].morph_weights.empty() || !morphed.insert(node).second) {
      skip(name);
    } else if (channel->mNumKeys > 0) {
      clip.channels.push_back(merge_morph_keys(node, conversion.scene.nodes[node].morph_weights.size(),
                                               {channel->mKeys, channel->mNumKeys}, rate));
    }
  }
  if (source.mNumMeshChannels > 0) conversion.lost_channels.add(place + ": a channel animates vertices");
  add_collada_weight_channels(conversion, index, clip);

  // glTF has no negative times.
  const float start = std::min(key_times(clip).front(), 0.0F);
  for (Channel& channel : clip.channels) {
    for (float& time : channel.times) time -= start;
  }
  return clip;
}

}  // namespace

void convert_clips(Conversion& conversion) {
  for (size_t index = 0; index < conversion.source.mNumAnimations; ++index) {
    Clip clip = convert_clip(conversion, index);
    if (!clip.channels.empty()) conversion.scene.clips.push_back(std::move(clip));
  }
  if (conversion.lost_channels)
    conversion.warnings.push_back(conversion.lost_channels.text() + ", and was left out; export glTF instead");
  if (conversion.shared_names) {
    conversion.warnings.push_back(
        fmt::format("several nodes are named {}; bones and channels go to the first of a name, so rename the others",
                    conversion.shared_names.text()));
  }
}

}  // namespace cooker::assimp
