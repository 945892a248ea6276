// The paths through the node tree from one frame to several others. Nodes above their common ancestor play no part, so
// neither root motion nor a zero scale up there does any harm.
#pragma once

#include <span>
#include <vector>

#include <glm/mat4x3.hpp>

#include "motion/animated_scene.hpp"

namespace cooker {

/// A space that moves with a node, or with the scene if `node` is kNone.
struct Frame {
  uint32_t node = kNone;
  glm::dmat4x3 node_from_frame{1};

  bool operator==(const Frame&) const = default;
};

/// Steps are ordered outward from the origin's node. kNone in place of a step stands for that node.
struct JointPaths {
  struct Step {
    uint32_t previous;  ///< The step before this one, which has a smaller index.
    uint32_t node;      ///< Whose transform is crossed.
    bool upward;        ///< From the node to its parent, rather than down to the node.
  };
  struct Target {
    uint32_t step;  ///< The one that leads to the frame's node.
    Frame frame;
  };

  Frame origin;
  std::vector<Step> steps;
  std::vector<Target> targets;
};

JointPaths make_joint_paths(const AnimatedScene& animated, const Frame& origin, std::span<const Frame> targets);

/// The space that a skin's joint carries the mesh in.
Frame joint_frame(const Skin& skin, uint32_t joint);

}  // namespace cooker
