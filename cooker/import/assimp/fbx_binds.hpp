// An FBX mesh can stand offset from its node, by a "geometric transform": 3ds Max writes one when a pivot was moved.
// Assimp 5.2 leaves it out of the inverse bind matrices, which misplaces a skinned mesh.
#pragma once

#include "import/assimp/convert.hpp"
#include "import/assimp/fbx_records.hpp"

namespace cooker::assimp {

/// False if the scene certainly needs no repair.
bool may_lack_geometric_transforms(const FbxRecords& fbx, const aiScene& scene);

/// By the name of the mesh's node. Only a scene that was read with its pivots shows them.
std::map<std::string, glm::dmat4> geometric_transforms(const aiScene& with_pivots);

}  // namespace cooker::assimp
