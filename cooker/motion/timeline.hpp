// Clips, cut into slices. Time has three words here: a key interval lies between two keys of a channel, a slice has a
// row of bounds, and a piece has no key inside.
#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "scene/scene.hpp"

namespace cooker {

/// Where clips are cut into slices that get bounds of their own.
enum class Slicing : uint8_t { kWholeClips, kAtKeys, kBySeconds };

struct CookedClip {
  float start_time = 0;
  float end_time = 0;
  std::vector<float> slice_starts;  ///< Empty if the clip is not cut.
  uint32_t first_slice_row = 0;
};

/// A node's channels in one clip, by Property.
struct NodeChannels {
  std::array<const Channel*, 4> channels{};  ///< Null where the node stays at rest.
  std::array<bool, 4> varies{};              ///< False for a constant channel, whose keys need not cut a slice.
};

using ChannelsByNode = std::unordered_map<uint32_t, NodeChannels>;

/// The times from `start` up to `end`, and `end` itself if the slice is the last of its clip. A clip that is not cut is
/// one slice, and so is the rest pose.
struct Slice {
  double start = 0;
  double end = 0;
  bool includes_end = true;
  uint32_t row = 0;       ///< Its own row: a slice's, a whole clip's, or row 0 for the rest pose.
  uint32_t clip_row = 0;  ///< The row of its clip, or 0. It also counts towards this one and towards row 0.
};

struct Timeline {
  std::vector<CookedClip> clips;
  std::vector<ChannelsByNode> channels;  ///< By clip row, so the first is empty.
  std::vector<Slice> slices;             ///< The first is the rest pose.
  uint32_t rows = 0;  ///< Row 0 for all clips, then one per clip, then the slices of the clips that are cut.
};

/// Points into the scene. Throws AssetError if there would be too many slices.
Timeline make_timeline(const Scene& scene, Slicing slicing, double slice_seconds);

/// Widens the rows of whole clips, and row 0, to hold those of the slices within them.
template <typename Bound, typename Widest>
void fill_enclosing_rows(const Timeline& timeline, std::vector<Bound>& rows, Widest widest) {
  uint32_t previous_clip_row = 0;
  for (const Slice& slice : timeline.slices) {
    const bool starts_clip = slice.clip_row != previous_clip_row;
    rows[slice.clip_row] = starts_clip ? rows[slice.row] : widest(rows[slice.clip_row], rows[slice.row]);
    rows[0] = widest(rows[0], rows[slice.row]);
    previous_clip_row = slice.clip_row;
  }
}

}  // namespace cooker
