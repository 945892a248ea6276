#include "bounds/clip/meshlet_rows.hpp"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <tuple>

#include <tbb/parallel_for.h>

#include "bounds/clip/refine.hpp"
#include "bounds/clip/spheres.hpp"

namespace cooker {
namespace {

// The meshlets that will make one Group.
struct GroupPlan {
  bool blended = false;  // Some vertex follows a joint other than the principal one.
  bool morphed = false;
  std::vector<uint32_t> meshlets;
};

std::vector<GroupPlan> plan_groups(const MeshJob& job) {
  const std::vector<Meshlet>& meshlets = job.meshlets;
  std::map<std::tuple<uint32_t, bool, bool>, std::vector<uint32_t>> alike;
  for (uint32_t m = 0; m < meshlets.size(); ++m) {
    const VertexCluster& cluster = job.clusters[m];
    const bool blended = !cluster.follows_only(meshlets[m].joint);
    alike[{meshlets[m].joint, blended, !cluster.morphs.empty()}].push_back(m);
  }
  std::vector<GroupPlan> plans;
  for (const auto& [key, members] : alike) {
    const auto& [principal, blended, morphed] = key;
    // As few groups as will do, of even sizes.
    const size_t count = (members.size() + kGroupSize - 1) / kGroupSize;
    const size_t first = plans.size();
    plans.resize(first + count, {blended, morphed});
    for (size_t i = 0; i < members.size(); ++i)
      plans[first + i * count / members.size()].meshlets.push_back(members[i]);
  }
  return plans;
}

// Skinning branches on how many weights a vertex has and on which is the principal joint's. With like vertices
// together, a CPU predicts that. No bound depends on the order.
std::vector<uint32_t> in_skinning_order(const VertexCluster& cluster, std::vector<uint32_t> vertices,
                                        uint32_t principal) {
  const auto is_principal = [&](const VertexCluster::Weight& weight) {
    return cluster.joints[weight.joint].palette_index == principal;
  };
  std::vector<std::pair<size_t, ptrdiff_t>> kinds(cluster.positions.size());
  for (const uint32_t vertex : vertices) {
    const std::span<const VertexCluster::Weight> weights = cluster.weights_of(vertex);
    kinds[vertex] = {weights.size(), std::find_if(weights.begin(), weights.end(), is_principal) - weights.begin()};
  }
  std::sort(vertices.begin(), vertices.end(), [&](uint32_t a, uint32_t b) { return kinds[a] < kinds[b]; });
  return vertices;
}

Group make_group(const CookInputs& inputs, const MeshJob& job, const GroupPlan& plan) {
  const std::vector<Meshlet>& meshlets = job.meshlets;
  assert(!plan.meshlets.empty());
  assert(job.skin != nullptr || !plan.blended);
  Group group{.principal = meshlets[plan.meshlets[0]].joint};
  std::set<uint32_t> used;
  for (const uint32_t m : plan.meshlets) {
    for (const VertexCluster::Joint& joint : job.clusters[m].joints) used.insert(joint.palette_index);
  }
  const std::vector<uint32_t> joints(used.begin(), used.end());
  // A meshlet that follows its principal joint alone stands still in that joint's space, so it needs no path.
  const auto frame = [&](uint32_t joint) { return plan.blended ? joint_frame(*job.skin, joint) : Frame(); };
  std::vector<Frame> targets(joints.size());
  std::transform(joints.begin(), joints.end(), targets.begin(), frame);
  if (inputs.margins.position > 0) targets.emplace_back();  // The scene, for `position_slack`.
  group.paths = make_joint_paths(inputs, frame(group.principal), targets);
  for (const uint32_t m : plan.meshlets) {
    const VertexCluster& cluster = job.clusters[m];
    const std::vector<uint32_t> twins = first_twins(cluster);
    std::vector<uint8_t> triangles = meshlets[m].triangles;
    for (uint8_t& corner : triangles) corner = static_cast<uint8_t>(twins[corner]);
    group.members.push_back({&cluster, in_skinning_order(cluster, distinct_vertices(twins), group.principal),
                             make_faces(cluster, triangles, group.principal),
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

// Bounds a group in one slice after another, on one thread.
class SliceBounder {
 public:
  SliceBounder(const CookInputs& inputs, const Group& group, uint32_t morph_node, MeshletMethod* method)
      : inputs_(inputs), group_(group), morph_node_(morph_node), method_(method) {}

  // A bound per member.
  std::vector<CookedBound> bound(const Slice& slice, const ClipMotion& clip) {
    // The rest pose is never hurried: it is one piece, and it gives rigid meshlets their cones for every pose.
    if (clip.is_at_rest() || !is_late(inputs_)) {
      if (std::optional<std::vector<CookedBound>> bounds = search(clip, slice)) return std::move(*bounds);
    }
    // Out of time. The envelope is one piece, and holds for every slice of its clip.
    if (envelope_row_ != slice.clip_row) {
      const ClipMotion envelope(inputs_, group_.paths, morph_node_, slice.clip_row, Detail::kEnvelope);
      envelope_bounds_ = quantised(bound_by_spheres(group_, envelope, motion()));
      envelope_row_ = slice.clip_row;
    }
    return envelope_bounds_;
  }

 private:
  BlockMotion& motion() { return motion_ ? *motion_ : motion_.emplace(inputs_, group_.paths); }

  // Nothing if time runs out on the way.
  std::optional<std::vector<CookedBound>> search(const ClipMotion& clip, const Slice& slice) {
    std::vector<SearchBounds> found(group_.members.size());
    const auto visit = [&](std::span<const Piece> pieces) { method_(inputs_, group_, clip, motion(), pieces, found); };
    if (!for_each_tree(inputs_, clip.pieces(slice), visit)) return std::nullopt;
    return quantised(found);
  }

  std::vector<CookedBound> quantised(std::span<const SearchBounds> found) const {
    std::vector<CookedBound> bounds(found.size());
    for (size_t i = 0; i < found.size(); ++i)
      bounds[i] = quantise(found[i].result, group_.members[i].cluster->sphere.radius);
    return bounds;
  }

  const CookInputs& inputs_;
  const Group& group_;
  const uint32_t morph_node_;
  MeshletMethod* method_;
  uint32_t envelope_row_ = kNone;
  std::vector<CookedBound> envelope_bounds_;
  std::optional<BlockMotion> motion_;  // Slices that leave the group at rest never need it.
};

void bound_group(const CookInputs& inputs, const MeshJob& job, const GroupPlan& plan,
                 std::span<const uint32_t> morphing, MeshletMethod* method, std::span<std::vector<CookedBound>> rows,
                 StageProgress& progress) {
  const Group group = make_group(inputs, job, plan);
  const std::vector<Slice>& slices = inputs.timeline.slices;
  for (const uint32_t m : plan.meshlets) rows[m].resize(inputs.timeline.rows);
  const std::span<const uint32_t> nodes = plan.morphed ? morphing : std::span(&kNone, 1);
  for (const uint32_t node : nodes) {
    const std::vector<CookedBound> rest =
        SliceBounder(inputs, group, node, method).bound(slices[0], ClipMotion(inputs, group.paths, node, 0));
    tbb::parallel_for(tbb::blocked_range<size_t>(0, slices.size()), [&](const tbb::blocked_range<size_t>& range) {
      SliceBounder bounder(inputs, group, node, method);
      for (const Slice& slice : std::span(slices).subspan(range.begin(), range.size())) {
        const ClipMotion clip(inputs, group.paths, node, slice.clip_row);
        const std::vector<CookedBound> bounds = clip.is_at_rest() ? rest : bounder.bound(slice, clip);
        for (size_t i = 0; i < bounds.size(); ++i) {
          CookedBound& row = rows[plan.meshlets[i]][slice.row];
          row = widest(row, bounds[i]);
        }
        if (node == nodes.back()) progress.advance(plan.meshlets.size());
      }
    });
  }
  for (const uint32_t m : plan.meshlets) {
    fill_enclosing_rows(inputs.timeline, rows[m], [](CookedBound a, CookedBound b) { return widest(a, b); });
  }
}

}  // namespace

std::vector<std::vector<CookedBound>> meshlet_rows(const CookInputs& inputs, const MeshJob& job, MeshletMethod* method,
                                                   StageProgress& progress) {
  std::vector<std::vector<CookedBound>> rows(job.meshlets.size());
  const std::vector<GroupPlan> plans = plan_groups(job);
  const std::vector<uint32_t> morphing =
      job.primitive->morph_targets.empty() ? std::vector<uint32_t>() : morph_nodes(inputs, job);
  tbb::parallel_for(
      tbb::blocked_range<size_t>(0, plans.size()),
      [&](const tbb::blocked_range<size_t>& one) {
        bound_group(inputs, job, plans[one.begin()], morphing, method, rows, progress);
      },
      tbb::simple_partitioner());
  return rows;
}

}  // namespace cooker
