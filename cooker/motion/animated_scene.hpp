#pragma once

#include <vector>

#include "motion/timeline.hpp"

namespace cooker {

/// How far an engine may stray from the clips, as when it compresses them.
struct Margins {
  double position = 0;  ///< Of each joint in all, in scene units.
  double angle = 0;     ///< Of each joint or animated node against its parent, in radians.
};

/// A scene, indexed for asking how its nodes move.
struct AnimatedScene {
  const Scene& scene;
  Timeline timeline;
  Margins margins;
  std::vector<uint32_t> depths;  ///< Per node; a root has 1.
  std::vector<bool> is_joint;    ///< Per node.
};

AnimatedScene make_animated_scene(const Scene& scene, Timeline timeline, const Margins& margins);

}  // namespace cooker
