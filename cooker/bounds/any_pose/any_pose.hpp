// The bounds that hold for any palette, and for any morph weights in range.
#pragma once

#include "bounds/any_pose/joint_morphs.hpp"
#include "bounds/any_pose/live_meshlet.hpp"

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
  CookedLiveMeshlet live;  ///< If the mesh has a live bound.
};

struct AnyPoseBounds {
  CookedBox bind_box;
  CookedSphere bind_sphere;
  std::vector<CookedJointBox> joint_boxes;
  std::vector<AnyPoseMeshlet> meshlets;            ///< One for each of the job's.
  std::vector<glm::mat4x3> mesh_from_typical;      ///< By palette index. Empty if the mesh has no live bound.
  std::vector<float> morph_limits;                 ///< Per morph target, the largest magnitude of a weight in range.
  std::vector<CookedMorphedJoint> morphed_joints;  ///< One per joint box, if there are morph targets.
};

AnyPoseBounds bound_any_pose(const CookInputs& inputs, const MeshJob& job);

}  // namespace cooker
