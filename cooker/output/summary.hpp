// The figures about a cooked asset that `inspect`, `dump`, previews and reports show.
#pragma once

#include <array>
#include <string>
#include <vector>

#include <boundsmith/asset.hpp>

namespace cooker {

/// The upper ends of the histograms' bins. One more bin holds the rest.
inline constexpr std::array<double, 7> kRadiusBins = {1.01, 1.05, 1.1, 1.25, 1.5, 2, 3};
inline constexpr std::array<double, 9> kConeBins = {10, 20, 30, 40, 50, 60, 70, 80, 90};

/// The radius factors of one clip, or of the meshlets of one principal joint over all clips.
struct SphereGrowth {
  std::string name;
  double mean_factor = 0;  ///< Of those that are bounded.
  double largest_factor = 0;
};

/// What the cooker expects of `Row::kAnyPose` in ordinary blends. All zero where no mesh has a live bound.
struct AnyPoseFigures {
  double backface_yield = 0, single_sided_yield = 0;  ///< As in Summary.
  double radius_factor = 0;                           ///< The mean of the spheres' radii over those in a typical pose.
};

/// A mesh counts once, however many instances it has.
struct Summary {
  uint64_t meshes = 0, instances = 0, clips = 0, slices = 0, joints = 0, vertices = 0, triangles = 0, meshlets = 0;
  uint64_t both_tests = 0, frustum_only = 0, neither = 0;
  AnyPoseFigures any_pose;
  /// The share of triangles that cones cull from a random direction, averaged over the clips.
  double backface_yield = 0;
  double single_sided_yield = 0;                                    ///< The same, were no mesh double-sided.
  std::array<uint64_t, kRadiusBins.size() + 1> radius_histogram{};  ///< Over all clips.
  std::array<uint64_t, kConeBins.size() + 1> cone_histogram{};
  std::vector<SphereGrowth> worst_clips, worst_joints;  ///< A few, the worst first.
};

Summary summarise(const boundsmith::Asset& asset);

/// What cones cull, in any pose and then during one clip. Each is a sentence without its full stop.
std::vector<std::string> yield_sentences(const Summary& summary);

boundsmith::Box box_around_instances(const boundsmith::Asset& asset, boundsmith::Row row);

/// As --method spells it.
const char* method_name(boundsmith::Method method);

/// The cone's half angle: infinite if there is no cone.
double cone_degrees(boundsmith::MeshletBound bound);

inline double percent(uint64_t part, uint64_t whole) {
  return whole == 0 ? 0 : 100.0 * static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace cooker
