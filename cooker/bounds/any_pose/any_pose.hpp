// The bounds that hold for any palette, and for any morph weights in range.
#pragma once

#include "bounds/mesh_job.hpp"

namespace cooker {

struct CookedJointBox {
  uint32_t joint = 0;
  glm::vec3 center{0};
  glm::vec3 half_size{0};
};

struct CookedInfluence {
  uint32_t joint = 0;
  float max_weight = 0;
  CookedSphere sphere;
};

struct AnyPoseMeshlet {
  uint16_t radius_factor = 0;  ///< What morphs make of the reference sphere.
  std::vector<CookedInfluence> influences;
};

struct AnyPoseBounds {
  CookedBox bind_box;
  CookedSphere bind_sphere;
  std::vector<CookedJointBox> joint_boxes;
  std::vector<AnyPoseMeshlet> meshlets;  ///< One for each of the job's.
};

AnyPoseBounds bound_any_pose(const CookInputs& inputs, const MeshJob& job);

}  // namespace cooker
