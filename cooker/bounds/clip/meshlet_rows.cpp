#include "bounds/clip/meshlet_rows.hpp"

#include <cassert>
#include <map>
#include <set>
#include <tuple>

#include <tbb/parallel_for.h>

#include "bounds/clip/refine.hpp"

namespace cooker {
namespace {

// Fixed, so that the result does not depend on the number of threads.
constexpr size_t kGroupSize = 96;

// The meshlets that will make one Group.
struct Batch {
  bool blended = false;  // Some vertex follows a joint other than the principal one.
  bool morphed = false;
  std::vector<uint32_t> meshlets;
};

std::vector<Batch> make_batches(const MeshJob& job) {
  const std::vector<Meshlet>& meshlets = job.meshlets;
  std::map<std::tuple<uint32_t, bool, bool>, std::vector<uint32_t>> alike;
  for (uint32_t m = 0; m < meshlets.size(); ++m) {
    const VertexCluster& cluster = job.clusters[m];
    const bool blended = !cluster.follows_only(meshlets[m].joint);
    alike[{meshlets[m].joint, blended, !cluster.morphs.empty()}].push_back(m);
  }
  std::vector<Batch> batches;
  for (const auto& [key, members] : alike) {
    const auto& [principal, blended, morphed] = key;
    // As few batches as will do, of even sizes.
    const size_t count = (members.size() + kGroupSize - 1) / kGroupSize;
    const size_t first = batches.size();
    batches.resize(first + count, {blended, morphed});
    for (size_t i = 0; i < members.size(); ++i)
      batches[first + i * count / members.size()].meshlets.push_back(members[i]);
  }
  return batches;
}

Group make_group(const CookInputs& inputs, const MeshJob& job, const Batch& batch) {
  const std::vector<Meshlet>& meshlets = job.meshlets;
  assert(!batch.meshlets.empty());
  assert(job.skin != nullptr || !batch.blended);
  Group group{.principal = meshlets[batch.meshlets[0]].joint};
  std::set<uint32_t> used;
  for (const uint32_t m : batch.meshlets) {
    for (const VertexCluster::Joint& joint : job.clusters[m].joints) used.insert(joint.palette_index);
  }
  const std::vector<uint32_t> joints(used.begin(), used.end());
  // A meshlet that follows its principal joint alone stands still in that joint's space, so it needs no path.
  const auto frame = [&](uint32_t joint) { return batch.blended ? joint_frame(*job.skin, joint) : Frame(); };
  std::vector<Frame> targets(joints.size());
  std::transform(joints.begin(), joints.end(), targets.begin(), frame);
  if (inputs.options.position_margin > 0) targets.emplace_back();  // The scene, for `position_slack`.
  group.paths = make_joint_paths(inputs, frame(group.principal), targets);
  for (const uint32_t m : batch.meshlets) {
    const VertexCluster& cluster = job.clusters[m];
    group.members.push_back({&cluster, make_faces(cluster, meshlets[m].triangles, group.principal),
                             glm::normalize(glm::dvec3(meshlets[m].cone_axis)), slots_in(joints, cluster)});
  }
  return group;
}

// Nodes share a mesh's meshlets but not its morph weights. These are the nodes whose weights differ.
std::vector<uint32_t> morph_nodes(const CookInputs& inputs, const MeshJob& job) {
  std::vector<uint32_t> nodes;
  std::set<std::vector<float>> rests;
  for (const uint32_t node : job.nodes) {
    const auto animates = [&](const ChannelsByNode& clip) {
      return clip.contains(node) && clip.at(node).channels[static_cast<size_t>(Property::kMorphWeights)] != nullptr;
    };
    if (std::any_of(inputs.timeline.channels.begin(), inputs.timeline.channels.end(), animates)) {
      nodes.push_back(node);
      continue;
    }
    const bool is_new = rests.insert(inputs.scene.nodes[node].morph_weights).second;
    if (is_new) nodes.push_back(node);
  }
  return nodes;
}

std::vector<SearchBounds> bound_slice(const CookInputs& inputs, const Group& group, const ClipMotion& clip,
                                      const Slice& slice, MeshletMethod* method) {
  std::vector<SearchBounds> found(group.members.size());
  for_each_tree(clip.pieces(slice), [&](std::span<const Piece> pieces) { method(inputs, group, clip, pieces, found); });
  return found;
}

void bound_batch(const CookInputs& inputs, const MeshJob& job, const Batch& batch, std::span<const uint32_t> morphing,
                 MeshletMethod* method, std::span<std::vector<CookedBound>> rows, StageProgress& progress) {
  const Group group = make_group(inputs, job, batch);
  const std::vector<Slice>& slices = inputs.timeline.slices;
  for (const uint32_t m : batch.meshlets) rows[m].resize(inputs.timeline.rows);
  const std::span<const uint32_t> nodes = batch.morphed ? morphing : std::span(&kNone, 1);
  for (const uint32_t node : nodes) {
    const std::vector<SearchBounds> rest =
        bound_slice(inputs, group, ClipMotion(inputs, group.paths, node, 0), slices[0], method);
    tbb::parallel_for(size_t{0}, slices.size(), [&](size_t s) {
      const ClipMotion clip(inputs, group.paths, node, slices[s].clip_row);
      const std::vector<SearchBounds> found =
          clip.is_at_rest() ? rest : bound_slice(inputs, group, clip, slices[s], method);
      for (size_t i = 0; i < found.size(); ++i) {
        const uint32_t m = batch.meshlets[i];
        CookedBound& row = rows[m][slices[s].row];
        row = widest(row, quantise(found[i].result, job.clusters[m].sphere.radius));
      }
      if (node == nodes.back()) progress.advance(batch.meshlets.size());
    });
  }
  for (const uint32_t m : batch.meshlets) {
    fill_enclosing_rows(inputs.timeline, rows[m], [](CookedBound a, CookedBound b) { return widest(a, b); });
  }
}

}  // namespace

std::vector<std::vector<CookedBound>> meshlet_rows(const CookInputs& inputs, const MeshJob& job, MeshletMethod* method,
                                                   StageProgress& progress) {
  std::vector<std::vector<CookedBound>> rows(job.meshlets.size());
  const std::vector<Batch> batches = make_batches(job);
  const std::vector<uint32_t> morphing =
      job.primitive->morph_targets.empty() ? std::vector<uint32_t>() : morph_nodes(inputs, job);
  tbb::parallel_for(
      tbb::blocked_range<size_t>(0, batches.size()),
      [&](const tbb::blocked_range<size_t>& one) {
        bound_batch(inputs, job, batches[one.begin()], morphing, method, rows, progress);
      },
      tbb::simple_partitioner());
  return rows;
}

}  // namespace cooker
