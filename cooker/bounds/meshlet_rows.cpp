#include "bounds/meshlet_rows.hpp"

#include <map>
#include <set>

#include <tbb/parallel_for.h>

#include "bounds/group.hpp"
#include "bounds/refine.hpp"

namespace cooker {
namespace {

// Fixed, so that the result does not depend on the number of threads.
constexpr size_t kGroupSize = 96;

struct Batch {
  bool blended = false;  // Some vertex follows a joint other than the principal one.
  bool morphed = false;
  std::vector<uint32_t> meshlets;
};

std::vector<Batch> make_batches(const Part& part, std::span<const CookedMeshlet> meshlets) {
  std::map<std::tuple<uint32_t, bool, bool>, std::vector<uint32_t>> alike;
  for (uint32_t m = 0; m < meshlets.size(); ++m) {
    const Patch& patch = part.patches[m];
    const bool blended = patch.joints.size() > 1 || patch.joints[0].palette_index != meshlets[m].joint;
    alike[{meshlets[m].joint, blended, !patch.morphs.empty()}].push_back(m);
  }
  std::vector<Batch> batches;
  for (const auto& [key, members] : alike) {
    const size_t count = (members.size() + kGroupSize - 1) / kGroupSize;
    for (size_t i = 0; i < members.size(); ++i) {
      if (batches.empty() || i == 0 || i * count / members.size() != (i - 1) * count / members.size())
        batches.push_back({std::get<1>(key), std::get<2>(key)});
      batches.back().meshlets.push_back(members[i]);
    }
  }
  return batches;
}

Group make_group(const Context& context, const Part& part, const Batch& batch,
                 std::span<const CookedMeshlet> meshlets) {
  Group group{.principal = meshlets[batch.meshlets[0]].joint};
  std::set<uint32_t> used;
  for (const uint32_t m : batch.meshlets) {
    for (const Patch::Joint& joint : part.patches[m].joints) used.insert(joint.palette_index);
  }
  const std::vector<uint32_t> joints(used.begin(), used.end());
  const auto frame = [&](uint32_t joint) { return batch.blended ? joint_frame(*part.skin, joint) : Frame(); };
  std::vector<Frame> targets(joints.size());
  std::transform(joints.begin(), joints.end(), targets.begin(), frame);
  if (context.options.position_margin > 0) targets.emplace_back();
  group.walk = make_walk(context, frame(group.principal), targets);
  for (const uint32_t m : batch.meshlets) {
    const Patch& patch = part.patches[m];
    group.members.push_back({&patch, make_faces(patch, meshlets[m].triangles, group.principal),
                             glm::normalize(glm::dvec3(meshlets[m].cone_axis)), slots_in(joints, patch)});
  }
  return group;
}

// Nodes share a mesh's meshlets but not its morph weights. These are the nodes whose weights differ.
std::vector<uint32_t> morph_nodes(const Context& context, const Part& part) {
  std::vector<uint32_t> nodes;
  std::set<std::vector<float>> rests;
  for (const uint32_t node : part.nodes) {
    const auto animates = [&](const ChannelsByNode& clip) {
      return clip.contains(node) && clip.at(node).channels[static_cast<size_t>(Property::kMorphWeights)] != nullptr;
    };
    if (std::any_of(context.timeline.channels.begin(), context.timeline.channels.end(), animates) ||
        rests.insert(context.scene.nodes[node].morph_weights).second) {
      nodes.push_back(node);
    }
  }
  return nodes;
}

std::vector<Verdict> bound_span(const Context& context, const Group& group, const Playback& playback,
                                const Span& span) {
  const auto method = context.options.method == Method::kPaper ? bound_by_paper : bound_by_chords;
  std::vector<Verdict> verdicts(group.members.size());
  for_each_window(playback.pieces(span),
                  [&](std::span<const Piece> pieces) { method(context, group, playback, pieces, verdicts); });
  return verdicts;
}

void bound_batch(const Context& context, const Part& part, const Batch& batch, std::span<const uint32_t> morphing,
                 std::span<CookedMeshlet> meshlets) {
  const Group group = make_group(context, part, batch, meshlets);
  const std::vector<Span>& spans = context.timeline.spans;
  for (const uint32_t m : batch.meshlets) meshlets[m].rows.resize(context.timeline.rows);
  for (const uint32_t node : batch.morphed ? morphing : std::span(&kNone, 1)) {
    const std::vector<Verdict> rest = bound_span(context, group, Playback(context, group.walk, node, 0), spans[0]);
    tbb::parallel_for(size_t{0}, spans.size(), [&](size_t s) {
      const Playback playback(context, group.walk, node, spans[s].clip_row);
      const std::vector<Verdict> verdicts =
          playback.is_at_rest() ? rest : bound_span(context, group, playback, spans[s]);
      for (size_t i = 0; i < verdicts.size(); ++i) {
        CookedMeshlet& meshlet = meshlets[batch.meshlets[i]];
        CookedBound& row = meshlet.rows[spans[s].row];
        row = widest(row, quantise(verdicts[i].result, meshlet.sphere.radius));
      }
    });
  }
  for (const uint32_t m : batch.meshlets) {
    fill_enclosing_rows(context.timeline, meshlets[m].rows, [](CookedBound a, CookedBound b) { return widest(a, b); });
    if (!batch.blended && !batch.morphed) meshlets[m].any_pose.cone_sine = meshlets[m].rows[0].cone_sine;
  }
}

}  // namespace

void bound_meshlets(const Context& context, const Part& part, std::span<CookedMeshlet> meshlets) {
  const std::vector<Batch> batches = make_batches(part, meshlets);
  const std::vector<uint32_t> morphing =
      part.primitive->morph_targets.empty() ? std::vector<uint32_t>() : morph_nodes(context, part);
  tbb::parallel_for(
      tbb::blocked_range<size_t>(0, batches.size()),
      [&](const tbb::blocked_range<size_t>& one) {
        bound_batch(context, part, batches[one.begin()], morphing, meshlets);
      },
      tbb::simple_partitioner());
}

}  // namespace cooker
