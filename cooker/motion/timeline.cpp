#include "motion/timeline.hpp"

#include <cassert>
#include <cmath>

#include "motion/curves.hpp"
#include "scene/diagnostics.hpp"
#include "scene/limits.hpp"

namespace cooker {
namespace {

constexpr uint64_t kMostSlices = 10'000'000;

std::vector<float> slice_starts(std::vector<float> keys, Slicing slicing, double slice_seconds,
                                const std::string& place) {
  if (slicing == Slicing::kWholeClips) return {};
  if (slicing == Slicing::kAtKeys) {
    if (keys.size() > 1) keys.pop_back();
    return keys;
  }
  assert(slice_seconds > 0);
  const double first = keys.front();
  const double count = std::ceil((keys.back() - first) / slice_seconds);
  check_limit(place, static_cast<uint64_t>(std::min(count, 1e18)), kMostSlices, "slices");
  std::vector<float> starts = {keys.front()};
  for (uint32_t slice = 1; slice < count; ++slice) {
    const auto start = static_cast<float>(first + slice * slice_seconds);
    if (start > starts.back() && start < keys.back()) starts.push_back(start);
  }
  return starts;
}

}  // namespace

Timeline make_timeline(const Scene& scene, Slicing slicing, double slice_seconds) {
  Timeline timeline{.channels = {{}}, .slices = {{}}, .rows = static_cast<uint32_t>(1 + scene.clips.size())};
  for (const Clip& clip : scene.clips) {
    const auto clip_row = static_cast<uint32_t>(timeline.channels.size());
    ChannelsByNode& by_node = timeline.channels.emplace_back();
    for (const Channel& channel : clip.channels) {
      const auto property = static_cast<size_t>(channel.property);
      by_node[channel.node].channels[property] = &channel;
      by_node[channel.node].varies[property] = !is_constant(channel);
    }
    const std::string place = label("clip", clip_row - 1, clip.name);
    const std::vector<float> keys = key_times(clip);
    const std::vector<float> starts = slice_starts(keys, slicing, slice_seconds, place);
    check_limit(place, timeline.rows + starts.size(), kMostSlices, "slices in all");
    timeline.clips.push_back({keys.front(), keys.back(), starts, timeline.rows});
    if (starts.empty()) timeline.slices.push_back({keys.front(), keys.back(), true, clip_row, clip_row});
    for (size_t slice = 0; slice < starts.size(); ++slice) {
      const bool last = slice + 1 == starts.size();
      const float end = last ? keys.back() : starts[slice + 1];
      timeline.slices.push_back({starts[slice], end, last, timeline.rows, clip_row});
      ++timeline.rows;
    }
  }
  return timeline;
}

}  // namespace cooker
