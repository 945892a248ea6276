#include "import/assimp/fbx_binds.hpp"

#include <algorithm>
#include <span>

namespace cooker::assimp {

bool may_lack_geometric_transforms(const FbxRecords& fbx, const aiScene& scene) {
  const size_t in_template = fbx.bytes.find("FbxNode") == fbx.bytes.npos ? 0 : 1;
  const auto is_set = [&](const char* property) { return after_each(fbx.bytes, property).size() > in_template; };
  if (!is_set("GeometricTranslation") && !is_set("GeometricRotation") && !is_set("GeometricScaling")) return false;

  // An Assimp that passes on each cluster's matrix just as the file has it has not applied them.
  const std::vector<std::vector<double>> stored = fbx.arrays("Transform");
  const auto is_as_stored = [&](const aiBone* bone) {
    const glm::dmat4 matrix = to_glm(bone->mOffsetMatrix);
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-5 * (1 + std::abs(a)); };
    return std::any_of(stored.begin(), stored.end(), [&](const std::vector<double>& numbers) {
      return numbers.size() == 16 && std::equal(numbers.begin(), numbers.end(), &matrix[0].x, same);
    });
  };
  return !stored.empty() && std::all_of(scene.mMeshes, scene.mMeshes + scene.mNumMeshes, [&](const aiMesh* mesh) {
    return !mesh->HasBones() || is_as_stored(mesh->mBones[0]);
  });
}

std::map<std::string, glm::dmat4> geometric_transforms(const aiScene& with_pivots) {
  std::map<std::string, glm::dmat4> transforms;
  for (std::vector<const aiNode*> open = {with_pivots.mRootNode}; !open.empty();) {
    const aiNode& node = *open.back();
    open.pop_back();
    open.insert(open.end(), node.mChildren, node.mChildren + node.mNumChildren);
    const std::string name = to_string(node.mName), helper = name + "_$AssimpFbx$_Geometric";
    for (const aiNode* above = node.mParent; above != nullptr && to_string(above->mName).starts_with(helper);
         above = above->mParent) {
      glm::dmat4& product = transforms.emplace(name, 1).first->second;
      product = to_glm(above->mTransformation) * product;
    }
  }
  return transforms;
}

}  // namespace cooker::assimp
