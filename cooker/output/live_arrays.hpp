// Lays out a mesh's live bound and its morphs as the schema's arrays.
#pragma once

#include <vector>

#include <bounds_generated.h>

#include "cook/cooked.hpp"

namespace cooker {

inline boundsmith::format::Vec3 to_format(const glm::vec3& v) { return {v.x, v.y, v.z}; }
inline boundsmith::format::Box to_format(const CookedBox& box) { return {to_format(box.min), to_format(box.max)}; }

struct LiveArrays {
  std::vector<boundsmith::format::LiveMeshlet> meshlets;
  std::vector<boundsmith::format::LiveTerm> terms;
  std::vector<boundsmith::format::LiveLink> links;
  std::vector<boundsmith::format::LiveJoint> joints;
  std::vector<boundsmith::format::LiveBatch> batches;
  std::vector<boundsmith::format::UnmorphedJoint> unmorphed_joints;
  std::vector<boundsmith::format::JointMorph> joint_morphs;
  std::vector<boundsmith::format::UnmorphedMeshlet> unmorphed_meshlets;
  std::vector<boundsmith::format::MeshletMorph> meshlet_morphs;
  float usual_yield = 0, usual_radius_factor = 0;
};

LiveArrays to_live_arrays(const CookedMesh& mesh);

}  // namespace cooker
