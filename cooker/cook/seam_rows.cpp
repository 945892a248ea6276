#include "cook/seam_rows.hpp"

#include <utility>

#include "cook/loops.hpp"

namespace cooker {
namespace {

// The rows of a loop that must hold one of its seams. Row 0 holds every clip already.
std::vector<uint32_t> rows_holding(const Seam& seam, const CookedClip& loop) {
  std::vector<uint32_t> rows = {1 + seam.loop};
  const auto slices = static_cast<uint32_t>(loop.slice_starts.size());
  for (uint32_t slice = 0; slice < slices; ++slice) {
    // Times before the first key look up the first slice, and a loop that runs from 0 spends them in its seam.
    const bool before_first_key = slice == 0 && loop.start_time > 0;
    if (seam.in_every_slice || before_first_key || slice + 1 == slices) rows.push_back(loop.first_slice_row + slice);
  }
  return rows;
}

}  // namespace

std::vector<Seam> add_seams(Scene& scene, std::span<const uint32_t> loops) {
  std::vector<Seam> seams;
  for (const uint32_t loop : loops) {
    scene.clips.push_back(seam_of(scene.clips[loop]));
    seams.push_back({loop, false});
    if (std::optional<Clip> wrapped = wrapped_by_channel(scene.clips[loop])) {
      scene.clips.push_back(std::move(*wrapped));
      seams.push_back({loop, true});
    }
  }
  return seams;
}

void fold_seams(std::span<const Seam> seams, Cooked& cooked) {
  if (seams.empty()) return;
  // The rows are: all clips, each real clip, each seam, the real clips' slices, the seams' slices.
  const auto seam_count = static_cast<uint32_t>(seams.size());
  const auto clip_count = static_cast<uint32_t>(cooked.clips.size() - seam_count);
  const uint32_t first_seam_row = 1 + clip_count;
  const uint32_t first_seam_slice_row = cooked.clips[clip_count].first_slice_row;
  std::vector<std::pair<uint32_t, uint32_t>> merges;  // Into the first row, from the second.
  for (uint32_t s = 0; s < seam_count; ++s) {
    for (const uint32_t row : rows_holding(seams[s], cooked.clips[seams[s].loop]))
      merges.emplace_back(row, first_seam_row + s);
  }
  const auto fold = [&](auto& rows) {
    for (const auto& [into, from] : merges) rows[into] = widest(rows[into], rows[from]);
    rows.resize(first_seam_slice_row);
    rows.erase(rows.begin() + first_seam_row, rows.begin() + first_seam_row + seam_count);
  };
  for (CookedInstance& instance : cooked.instances) fold(instance.rows);
  for (CookedMesh& mesh : cooked.meshes) {
    for (CookedMeshlet& meshlet : mesh.meshlets) fold(meshlet.rows);
  }
  cooked.clips.resize(clip_count);
  for (CookedClip& clip : cooked.clips) clip.first_slice_row -= seam_count;
}

}  // namespace cooker
