#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "meshlets/options.hpp"
#include "motion/timeline.hpp"

namespace cooker {

enum class Method : uint8_t { kChord, kPaper };

/// Clips that are blended with each other, and get a box for it.
struct BlendSet {
  std::string name;
  std::vector<uint32_t> clips;  ///< Increasing; at least one.
};

/// What an engine takes out of one node's animation. Up is `Scene::up`, with the nodes above at rest.
struct RootMotion {
  uint32_t node = kNone;  ///< kNone: nothing is taken out. Otherwise the horizontal translation always is.
  bool height = false;
  bool turn = false;  ///< The rotation about the up axis.
  bool all = false;   ///< The whole transform, with its tilt and its scale.
};

struct CookOptions {
  MeshletOptions meshlets;
  bool boxes_only = false;  ///< Make no meshlets, as for points and lines.
  Method method = Method::kChord;

  /// How far a radius or a clip box may exceed the true one, as a fraction. 0.002 to 1.
  double tolerance = 0.01;
  /// How far a cone may exceed the true one. 0.05 to 45.
  double cone_tolerance_degrees = 0.5;
  /// How often a key interval may be halved, 0 to 24. Unset: 24 for the chord method and 1 for the paper's.
  std::optional<uint32_t> max_depth;
  /// This long after cooking began, refining stops and the clips that are left are bounded whole. Bounds stay safe, but
  /// depend on the machine's speed.
  std::optional<double> time_limit_seconds;

  /// How far each joint may be from where the clip puts it, in scene units: in all, not relative to its parent.
  double position_margin = 0;
  /// How far each joint's or animated node's rotation may be from the clip's, relative to its parent. 0 to 180.
  double angle_margin_degrees = 0;
  /// What every box and sphere grows by, in scene units.
  double padding = 0;
  /// Only recorded here: `limit_influences` applies it. Zero means no limit.
  uint32_t max_influences = 0;
  /// Any-pose data covers each morph weight over this range, widened to what the scene uses.
  double morph_weight_min = 0;
  double morph_weight_max = 1;

  Slicing slicing = Slicing::kWholeClips;
  double slice_seconds = 0;  ///< Above zero, for kBySeconds.

  /// A meshlet is worth the frustum test up to this radius factor, and then the cone test up to this angle.
  double class_radius_factor = 3;
  double class_cone_degrees = 70;

  // These refer to the clips and the nodes of one scene.
  std::vector<BlendSet> blends;
  /// By node, how far code may turn it from its blended rotation, in degrees. 180 is no limit. For blend boxes only.
  std::map<uint32_t, double> turned_joints;
  RootMotion root_motion;
  std::vector<uint32_t> loops;  ///< The clips whose rows also cover the way from their last key to their first.
};

}  // namespace cooker
