#include "import/assimp/reader.hpp"

#include <algorithm>
#include <set>
#include <span>

#include <assimp/DefaultIOSystem.h>
#include <assimp/commonMetaData.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/Importer.hpp>

#include "import/assimp/convert.hpp"
#include "import/assimp/fbx_binds.hpp"
#include "import/assimp/losses.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

// Opens regular files only, and notes every name that Assimp asks for.
class RecordingFiles : public Assimp::DefaultIOSystem {
 public:
  explicit RecordingFiles(std::set<fs::path>& asked) : asked_(asked) {}

  bool Exists(const char* name) const override {
    const fs::path path = to_path(valid_utf8(name));
    asked_.insert(path.lexically_normal());
    std::error_code error;
    return fs::is_regular_file(to_path(name), error);
  }

  Assimp::IOStream* Open(const char* name, const char* mode) override {
    return Exists(name) ? DefaultIOSystem::Open(name, mode) : nullptr;
  }

 private:
  std::set<fs::path>& asked_;
};

const aiScene& read(Assimp::Importer& importer, const fs::path& path, bool keep_pivots) {
  importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, keep_pivots);
  const aiScene* scene = importer.ReadFile(to_utf8(path), 0);
  // Post-processing fails on a file of clips alone.
  if (scene != nullptr && scene->HasMeshes()) scene = importer.ApplyPostProcessing(aiProcess_Triangulate);
  if (scene != nullptr && scene->mRootNode != nullptr) return *scene;
  const std::string_view cause = importer.GetErrorString();
  if (cause.starts_with("No suitable reader")) fail("it is not in a format that Boundsmith reads");
  fail("Assimp cannot read it: {}", printable(cause.substr(0, 400)));
}

// With pivots kept Assimp applies Maya's pre-rotation twice, so they are kept only where it has animated them.
bool needs_pivots(const aiScene& scene) {
  for (const aiAnimation* animation : std::span(scene.mAnimations, scene.mNumAnimations)) {
    for (const aiNodeAnim* channel : std::span(animation->mChannels, animation->mNumChannels)) {
      if (scene.mRootNode->FindNode(channel->mNodeName) == nullptr) return true;
    }
  }
  return false;
}

std::string source_format(const aiScene& scene) {
  aiString name;
  if (scene.mMetaData != nullptr) scene.mMetaData->Get(AI_METADATA_SOURCE_FORMAT, name);
  return name.C_Str();
}

}  // namespace

Imported read_with_assimp(const fs::path& path, std::string_view bytes, const Limits& limits) {
  const fs::path file = fs::absolute(path).lexically_normal();
  std::set<fs::path> asked;
  Assimp::Importer importer;
  importer.SetIOHandler(new RecordingFiles(asked));  // The importer owns it.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_REMOVE_EMPTY_BONES, false);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_TEXTURES, false);
  const aiScene* source = &read(importer, file, false);
  const std::string format = source_format(*source);
  const bool fbx = format.find("FBX") != format.npos;
  if (format.find("glTF") != format.npos) fail("this is glTF; give it the extension .gltf");
  const bool keep_pivots = fbx && needs_pivots(*source);
  std::map<std::string, glm::dmat4> bind_repairs;
  if (keep_pivots) source = &read(importer, file, true);
  if (fbx && assimp::may_lack_geometric_transforms({bytes}, *source)) {
    bind_repairs = assimp::geometric_transforms(keep_pivots ? *source : read(importer, file, true));
    if (!keep_pivots) source = &read(importer, file, false);  // Each reading frees the one before.
  }

  Imported imported;
  assimp::Conversion conversion{*source, limits, imported.scene, imported.warnings, {}, {}, std::move(bind_repairs)};
  assimp::convert_nodes(conversion);
  assimp::convert_meshes(conversion);
  assimp::convert_clips(conversion);
  if (fbx) assimp::warn_of_fbx_losses(bytes, conversion);
  if (format.find("Collada") != format.npos) assimp::warn_of_collada_losses(bytes, imported.warnings);
  for (const fs::path& other : asked) {
    if (other != file && other.is_absolute())
      imported.referenced_files.push_back(to_utf8(other.lexically_relative(file.parent_path())));
  }
  return imported;
}

}  // namespace cooker
