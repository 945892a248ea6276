// A sphere and a cone for a meshlet, from any palette. schemas/bounds.fbs says what each field promises.
#pragma once

#include "bounds/any_pose/gauge.hpp"
#include "bounds/mesh_job.hpp"

namespace cooker {

/// The runtime's room on the stack, for the meshlets that it takes together.
inline constexpr size_t kMostLiveJoints = 128, kMostLiveLinks = 192;

struct CookedTerm {
  uint32_t from = 0, to = 0;  ///< Palette indices.
  float weight = 0;
  CookedForm twist{}, pull{};
};

struct CookedMeshletMorph {
  uint32_t target = 0;
  CookedSphere offsets;
  float twist = 0;
};

struct CookedLiveMeshlet {
  CookedSphere sphere;
  glm::vec3 cone_axis{0, 0, 1};
  float cone_sine = 1;
  float rim_share = 1, core_depth = 0;
  float pull_rounding = 0, twist_rounding = 0;
  float morph_twist = 0;
  uint32_t joint = 0;  ///< The root's palette index.
  std::vector<CookedTerm> terms;
  float unmorphed_radius = 0;
  std::vector<CookedMeshletMorph> morphs;

  // Estimates for an ordinary blend, for the meshlet's class and for reports.
  double usual_cone = HUGE_VAL;    ///< Radians.
  double usual_radius_factor = 1;  ///< Over the radius in the typical pose, without morphs.
};

/// What all meshlets of a mesh share.
struct LiveInputs {
  const TypicalSpace& space;
  const UsualLinks& usual;
  std::span<const WeightRange> ranges;  ///< Per morph target.
  std::span<const float> limits;        ///< The largest magnitude in each of those.
  double padding;                       ///< In mesh space.
};

CookedLiveMeshlet bound_live_meshlet(const LiveInputs& inputs, const VertexCluster& cluster, const Meshlet& meshlet);

}  // namespace cooker
