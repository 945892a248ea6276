#include "bounds/blend/blend_boxes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include <tbb/parallel_for.h>

#include "bounds/blend/tree_support.hpp"
#include "geometry/rounding.hpp"

namespace cooker {
namespace {

// What each node may add needlessly, as a share of the diagonal of the clips' boxes. Many clips give wide ranges, which
// are slow to search and leave limbs nearly free to line up, so that precision gains little.
// Every cook pays for the set with the rest pose, so that one is never refined as far as a set that a user asked for.
double tolerance_share(std::span<const uint32_t> clip_rows) {
  const double least = clip_rows[0] == 0 ? 0.004 : 0;
  return std::clamp(0.0007 * std::sqrt(static_cast<double>(clip_rows.size())), least, 0.01);
}

std::vector<Attachment> attachments_of(const Scene& scene, const MeshJob& job, uint32_t node) {
  std::vector<Attachment> attachments;
  for (const std::vector<Frame>& palette : palettes_of(scene, job, node)) {
    for (uint32_t slot = 0; slot < palette.size(); ++slot) attachments.push_back({palette[slot], slot});
  }
  return attachments;
}

// The nodes that move some vertex.
std::vector<uint32_t> carrying_nodes(const Scene& scene, std::span<const MeshJob> jobs) {
  std::vector<bool> listed(scene.nodes.size());
  std::vector<uint32_t> nodes;
  const auto add_with_ancestors = [&](uint32_t node) {
    for (; node != kNone && !listed[node]; node = scene.nodes[node].parent) {
      listed[node] = true;
      nodes.push_back(node);
    }
  };
  for (const MeshJob& job : jobs) {
    if (job.skin == nullptr) {
      for (const uint32_t node : job.nodes) add_with_ancestors(node);
    } else {
      for (const uint32_t joint : job.joints) add_with_ancestors(job.skin->joints[joint]);
    }
  }
  return nodes;
}

}  // namespace

std::vector<CookedBox> blend_boxes(const CookInputs& inputs, std::span<const MeshJob> jobs,
                                   std::span<const uint32_t> clip_rows, std::span<const CookedBox> clip_boxes) {
  const Scene& scene = inputs.scene;
  const std::vector<uint32_t> nodes = carrying_nodes(scene, jobs);
  std::vector<NodeRange> ranges(scene.nodes.size());
  tbb::parallel_for(size_t{0}, nodes.size(),
                    [&](size_t i) { ranges[nodes[i]] = node_range(inputs, clip_rows, nodes[i]); });
  std::map<double, RotationSet> turns;  // By angle in degrees.
  for (const auto& [node, degrees] : inputs.options.turned_joints) {
    if (!turns.contains(degrees)) turns[degrees] = turns_up_to(glm::radians(degrees));
    ranges[node].turn = &turns[degrees];
  }

  std::vector<CookedBox> boxes(clip_boxes.size());
  tbb::parallel_for(size_t{0}, jobs.size(), [&](size_t j) {
    const MeshJob& job = jobs[j];
    // Morph weights belong to the node, so only a mesh without them is the same for all of its nodes.
    std::optional<JointVertices> shared;
    if (job.primitive->morph_targets.empty()) shared.emplace(job, BlendedWeights());
    tbb::parallel_for(size_t{0}, job.nodes.size(), [&](size_t i) {
      std::optional<JointVertices> own;
      if (!shared) own.emplace(job, blended_weights(inputs, clip_rows, job.nodes[i]));
      const WideBox clips = {clip_boxes[job.instances[i]].min, clip_boxes[job.instances[i]].max};
      const WideBox blended =
          box_around_attachments(scene, ranges, shared ? *shared : *own, attachments_of(scene, job, job.nodes[i]),
                                 tolerance_share(clip_rows) * glm::distance(clips.min, clips.max));
      // The position margin moves each joint in all, so it moves no vertex by more.
      boxes[job.instances[i]] = round_outward(merge(clips, grow(blended, inputs.margins.position)));
    });
  });
  return boxes;
}

}  // namespace cooker
