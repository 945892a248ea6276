#include "output/summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include <bounds_generated.h>
#include <fmt/format.h>
#include <boundsmith/bounds.hpp>

namespace cooker {
namespace {

namespace bs = boundsmith;

struct Factors {
  double sum = 0, count = 0, largest = 0;

  void add(double factor) {
    largest = std::max(largest, factor);
    if (std::isinf(factor)) return;
    sum += factor;
    ++count;
  }
  SphereGrowth named(std::string name) const { return {std::move(name), count == 0 ? largest : sum / count, largest}; }
};

void keep_worst(std::vector<SphereGrowth>& list) {
  constexpr size_t kShown = 5;
  std::erase_if(list, [](const SphereGrowth& entry) { return entry.largest_factor <= kRadiusBins[0]; });
  std::stable_sort(list.begin(), list.end(),
                   [](const SphereGrowth& a, const SphereGrowth& b) { return a.mean_factor > b.mean_factor; });
  list.resize(std::min(list.size(), kShown));
  list.shrink_to_fit();
}

template <size_t kCount>
size_t bin_of(const std::array<double, kCount>& ends, double value) {
  return static_cast<size_t>(std::lower_bound(ends.begin(), ends.end(), value) - ends.begin());
}

// From a random direction. A cone of half angle a is culled from the share (1 - sin a) / 2 of all directions.
double culled_triangles(const bs::Mesh& mesh, bs::Row row) {
  double culled = 0;
  const std::span<const bs::MeshletBound> bounds = bs::meshlet_bounds(mesh, row);
  for (size_t m = 0; m < bounds.size(); ++m)
    culled += mesh.meshlet_ranges[m].triangle_count * (1.0 - bs::cone_sine(bounds[m])) / 2;
  return culled;
}

AnyPoseFigures any_pose_figures(const bs::Asset& asset) {
  AnyPoseFigures sums;
  double triangles = 0, meshlets = 0;
  for (uint32_t index = 0; index < asset.mesh_count(); ++index) {
    const bs::Mesh mesh = asset.mesh(index);
    const auto& table = *static_cast<const bs::format::Mesh*>(mesh.table);
    const double culled = table.usual_yield() * static_cast<double>(mesh.meshlet_triangles.size());
    sums.backface_yield += (mesh.flags & bs::kDoubleSided) != 0 ? 0 : culled;
    sums.single_sided_yield += culled;
    sums.radius_factor += table.usual_radius_factor() * static_cast<double>(mesh.live_meshlets.size());
    triangles += static_cast<double>(mesh.meshlet_triangles.size());
    meshlets += static_cast<double>(mesh.live_meshlets.size());
  }
  if (meshlets == 0 || triangles == 0) return {};
  return {sums.backface_yield / triangles, sums.single_sided_yield / triangles, sums.radius_factor / meshlets};
}

std::string yield_phrase(double yield, double single_sided_yield) {
  std::string text = fmt::format("{:.1f}% of triangles as back faces", 100 * yield);
  if (single_sided_yield - yield < 0.001) return text;
  return fmt::format("{} ({:.1f}% if no material were double-sided)", text, 100 * single_sided_yield);
}

}  // namespace

std::vector<std::string> yield_sentences(const Summary& summary) {
  std::vector<std::string> sentences;
  if (const AnyPoseFigures& any = summary.any_pose; any.radius_factor > 0) {
    sentences.push_back("In any pose, as under blends, cones cull about " +
                        yield_phrase(any.backface_yield, any.single_sided_yield));
    sentences.push_back(fmt::format("There, bending makes spheres about {:.2f} times as large", any.radius_factor));
  }
  sentences.push_back("During one unblended clip, cones cull " +
                      yield_phrase(summary.backface_yield, summary.single_sided_yield));
  return sentences;
}

bs::Box box_around_instances(const bs::Asset& asset, bs::Row row) {
  bs::Box box = bs::clip_box(asset.instance(0), row);
  for (uint32_t i = 1; i < asset.instance_count(); ++i) box = bs::merge(box, bs::clip_box(asset.instance(i), row));
  return box;
}

const char* method_name(bs::Method method) { return method == bs::Method::kPaper ? "paper" : "chord"; }

double cone_degrees(bs::MeshletBound bound) {
  const double sine = bs::cone_sine(bound);
  return sine >= 1 ? HUGE_VAL : std::asin(sine) * 180 / std::numbers::pi;
}

Summary summarise(const bs::Asset& asset) {
  Summary summary{.meshes = asset.mesh_count(), .instances = asset.instance_count(), .clips = asset.clip_count()};
  std::vector<Factors> by_clip(asset.clip_count());
  std::map<std::string, Factors> by_joint;
  double culled = 0, forgone = 0;
  for (uint32_t index = 0; index < asset.mesh_count(); ++index) {
    const bs::Mesh mesh = asset.mesh(index);
    double& tally = (mesh.flags & bs::kDoubleSided) != 0 ? forgone : culled;
    summary.vertices += mesh.vertex_count;
    summary.triangles += mesh.meshlet_triangles.size();
    summary.meshlets += mesh.meshlets.size();
    summary.both_tests += mesh.both_tests_count;
    summary.frustum_only += mesh.frustum_only_count;
    for (size_t m = 0; m < mesh.meshlets.size(); ++m) {
      const bs::MeshletBound bound = mesh.meshlet_bounds[m];
      ++summary.radius_histogram[bin_of(kRadiusBins, bs::radius_factor(bound))];
      ++summary.cone_histogram[bin_of(kConeBins, cone_degrees(bound))];
      const uint32_t joint = mesh.meshlets[m].joint;
      const std::string name(mesh.skin == bs::kNotFound ? mesh.name : asset.joint_name(mesh.skin, joint));
      by_joint[name.empty() ? "joint " + std::to_string(joint) : name].add(bs::radius_factor(bound));
    }
    if (by_clip.empty()) tally += culled_triangles(mesh, bs::Row::kAllClips);
    for (uint32_t clip = 0; clip < by_clip.size(); ++clip) {
      for (const bs::MeshletBound bound : bs::meshlet_bounds(mesh, asset.row(clip)))
        by_clip[clip].add(bs::radius_factor(bound));
      tally += culled_triangles(mesh, asset.row(clip)) / asset.clip_count();
    }
  }
  summary.any_pose = any_pose_figures(asset);
  summary.neither = summary.meshlets - summary.both_tests - summary.frustum_only;
  const auto triangles = static_cast<double>(std::max<uint64_t>(summary.triangles, 1));
  summary.backface_yield = culled / triangles;
  summary.single_sided_yield = (culled + forgone) / triangles;
  for (uint32_t skin = 0; skin < asset.skin_count(); ++skin) summary.joints += asset.skin(skin).inverse_binds.size();
  for (uint32_t index = 0; index < by_clip.size(); ++index) {
    const bs::Clip clip = asset.clip(index);
    summary.slices += clip.slice_starts.size();
    summary.worst_clips.push_back(
        by_clip[index].named(clip.name.empty() ? "clip " + std::to_string(index) : std::string(clip.name)));
  }
  for (const auto& [name, factors] : by_joint) summary.worst_joints.push_back(factors.named(name));
  keep_worst(summary.worst_clips);
  keep_worst(summary.worst_joints);
  return summary;
}

}  // namespace cooker
