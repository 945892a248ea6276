// What the runtime needs to make joint boxes for an engine's own morph weights.
#pragma once

#include "bounds/mesh_job.hpp"

namespace cooker {

/// The vertices that one joint moves, in mesh space and with the padding.
struct CookedMorphedJoint {
  struct Morph {
    uint32_t target = 0;
    CookedBox offsets;  ///< Around the target's offsets of them.
    CookedBox shape;    ///< Around them with the target at weight 1.
  };
  CookedBox unmorphed;
  std::vector<Morph> morphs;  ///< Only the targets that move some of them.
};

/// One for each of the job's joints.
std::vector<CookedMorphedJoint> morphed_joints(const MeshJob& job);

}  // namespace cooker
