// The cooker's results, rounded outward to floats. schemas/bounds.fbs says what each field promises.
#pragma once

#include <cstdint>
#include <vector>

#include "bounds/any_pose/any_pose.hpp"
#include "bounds/options.hpp"
#include "geometry/rounding.hpp"
#include "motion/timeline.hpp"
#include "scene/scene.hpp"

namespace cooker {

struct CookedMeshlet {
  std::vector<uint32_t> vertices;
  std::vector<uint8_t> triangles;  ///< Three indices into `vertices` for each.
  uint32_t joint = 0;
  CookedSphere sphere;
  glm::vec3 cone_axis{0, 0, 1};
  std::vector<CookedBound> rows;
  CookedBound any_pose;
  std::vector<CookedInfluence> influences;
  CookedLiveMeshlet live;
};

struct CookedMesh {
  uint32_t source_mesh = 0;
  uint32_t source_primitive = 0;
  uint32_t skin = kNone;
  CookedBox bind_box;
  CookedSphere bind_sphere;
  std::vector<CookedJointBox> joint_boxes;
  std::vector<CookedMeshlet> meshlets;  ///< Ordered by class.
  uint32_t both_tests_count = 0;
  uint32_t frustum_only_count = 0;
  // As in AnyPoseBounds.
  std::vector<glm::mat4x3> mesh_from_typical;
  std::vector<float> morph_limits;
  std::vector<CookedMorphedJoint> morphed_joints;
};

struct CookedInstance {
  uint32_t source_node = 0;
  uint32_t mesh = 0;
  std::vector<CookedBox> rows;
  std::vector<CookedBox> blend_boxes;  ///< The any-blend box, then one for each blend set of the options.
};

/// Wall-clock seconds.
struct StageTimes {
  double meshlets = 0;
  double bounds = 0;
};

struct Cooked {
  CookOptions options;
  std::vector<CookedClip> clips;  ///< One per clip of the scene.
  std::vector<CookedMesh> meshes;
  std::vector<CookedInstance> instances;
  StageTimes times;
};

}  // namespace cooker
