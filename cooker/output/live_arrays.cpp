#include "output/live_arrays.hpp"

#include <algorithm>
#include <map>

#include "meshlets/facing.hpp"

namespace cooker {
namespace {

namespace format = boundsmith::format;

template <typename T>
uint32_t count_of(const std::vector<T>& items) {
  return static_cast<uint32_t>(items.size());
}

format::LinkForm to_link_form(const CookedForm& f) {
  return {f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], f[8], f[9]};
}

// Appends meshlets, and starts another batch whenever the next one might not fit.
class Batcher {
 public:
  Batcher(const CookedMesh& mesh, LiveArrays& arrays) : mesh_(mesh), arrays_(arrays) {}

  void add(const CookedLiveMeshlet& live) {
    const size_t count = live.terms.size();
    if (joints_.size() + count + 1 > kMostLiveJoints || links_.size() + count > kMostLiveLinks) end_batch();
    arrays_.meshlets.emplace_back(to_format(live.sphere.center), live.sphere.radius, to_format(live.cone_axis),
                                  live.cone_sine, live.rim_share, live.core_depth, live.pull_rounding,
                                  live.twist_rounding, live.morph_twist, joint(live.joint), count_of(arrays_.terms),
                                  count_of(live.terms));
    for (const CookedTerm& term : live.terms) {
      // One link serves both directions: a form does not notice its sign.
      const auto [from, to] = std::minmax(term.from, term.to);
      const float weight = from == term.from ? term.weight : -term.weight;
      arrays_.terms.emplace_back(to_link_form(term.twist), to_link_form(term.pull), link(from, to), weight);
    }
  }

  void end_batch() {
    arrays_.batches.emplace_back(count_of(arrays_.meshlets), count_of(arrays_.joints), count_of(arrays_.links));
    joints_.clear();
    links_.clear();
  }

 private:
  uint32_t joint(uint32_t palette_index) {
    const auto [known, added] = joints_.emplace(palette_index, count_of(arrays_.joints));
    const glm::mat4x3& m = mesh_.mesh_from_typical[palette_index];
    const auto row = [&](int i) { return format::Vec4(m[0][i], m[1][i], m[2][i], m[3][i]); };
    if (added) arrays_.joints.emplace_back(row(0), row(1), row(2), palette_index);
    return known->second;
  }

  uint32_t link(uint32_t from, uint32_t to) {
    const auto [known, added] = links_.emplace(std::pair(from, to), count_of(arrays_.links));
    const uint32_t first = joint(from);  // Before the other, whatever order a compiler gives to arguments.
    if (added) arrays_.links.emplace_back(first, joint(to));
    return known->second;
  }

  const CookedMesh& mesh_;
  LiveArrays& arrays_;
  // Those of the open batch, by palette index.
  std::map<uint32_t, uint32_t> joints_;
  std::map<std::pair<uint32_t, uint32_t>, uint32_t> links_;
};

void estimate_usual_figures(const CookedMesh& mesh, LiveArrays& arrays) {
  double culled = 0, corners = 0, factors = 0;
  for (const CookedMeshlet& meshlet : mesh.meshlets) {
    const auto count = static_cast<double>(meshlet.triangles.size());
    culled += count * cone_yield(static_cast<float>(std::min(meshlet.live.usual_cone, 2.0)));
    corners += count;
    factors += std::min(meshlet.live.usual_radius_factor, 1e6);
  }
  arrays.usual_yield = static_cast<float>(culled / corners);
  arrays.usual_radius_factor = static_cast<float>(factors / static_cast<double>(mesh.meshlets.size()));
}

}  // namespace

LiveArrays to_live_arrays(const CookedMesh& mesh) {
  LiveArrays arrays;
  for (const CookedMorphedJoint& joint : mesh.morphed_joints) {
    arrays.unmorphed_joints.emplace_back(to_format(joint.unmorphed), count_of(arrays.joint_morphs),
                                         count_of(joint.morphs));
    for (const CookedMorphedJoint::Morph& morph : joint.morphs)
      arrays.joint_morphs.emplace_back(to_format(morph.offsets), to_format(morph.shape), morph.target);
  }
  if (mesh.mesh_from_typical.empty()) return arrays;

  Batcher batcher(mesh, arrays);
  for (const CookedMeshlet& meshlet : mesh.meshlets) {
    const CookedLiveMeshlet& live = meshlet.live;
    batcher.add(live);
    if (mesh.morph_limits.empty()) continue;
    arrays.unmorphed_meshlets.emplace_back(live.unmorphed_radius, count_of(arrays.meshlet_morphs),
                                           count_of(live.morphs));
    for (const CookedMeshletMorph& morph : live.morphs) {
      const format::Sphere offsets(to_format(morph.offsets.center), morph.offsets.radius);
      arrays.meshlet_morphs.emplace_back(offsets, morph.twist, morph.target);
    }
  }
  batcher.end_batch();
  estimate_usual_figures(mesh, arrays);
  return arrays;
}

}  // namespace cooker
