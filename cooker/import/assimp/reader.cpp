#include "import/assimp/reader.hpp"

#include <memory>
#include <optional>

#include <assimp/BaseImporter.h>
#include <assimp/commonMetaData.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/Importer.hpp>

#include "import/assimp/convert.hpp"
#include "import/assimp/files.hpp"
#include "import/assimp/losses.hpp"
#include "import/assimp/plain_text.hpp"
#include "import/paths.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

const aiScene& read(Assimp::Importer& importer, const fs::path& path) {
  const aiScene* scene = importer.ReadFile(to_utf8(path), 0);
  static_cast<const assimp::ModelFiles*>(importer.GetIOHandler())->check_companions();
  // Post-processing fails on a file of clips alone.
  if (scene != nullptr && scene->HasMeshes()) scene = importer.ApplyPostProcessing(aiProcess_Triangulate);
  if (scene != nullptr && scene->mRootNode != nullptr) return *scene;
  const std::string_view cause = importer.GetErrorString();
  if (cause.starts_with("No suitable reader")) fail("it is not in a format that Boundsmith reads");
  fail("Assimp cannot read it: {}", printable(cause.substr(0, 400)));
}

std::string source_format(const aiScene& scene) {
  aiString name;
  if (scene.mMetaData != nullptr) scene.mMetaData->Get(AI_METADATA_SOURCE_FORMAT, name);
  return name.C_Str();
}

// The file's folder, spelt so that a `..` after it can be resolved as text and still lead where the system would go.
fs::path folder_to_climb_from(const fs::path& file) {
  const fs::path folder = fs::absolute(file).parent_path();
#ifdef _WIN32
  return folder.lexically_normal();
#else
  return real_path(folder);
#endif
}

}  // namespace

Imported read_with_assimp(const fs::path& path, std::string_view bytes, const Limits& limits) {
  const fs::path file = folder_to_climb_from(path) / path.filename();
  const std::string extension = lower_case_extension(file);
  Imported imported;
  const std::optional<std::string> text = assimp::to_plain_text(extension, bytes);
  if (text) bytes = *text;
  assimp::PreparedCollada collada;
  if (text && (extension == ".dae" || extension == ".xml") && bytes.find("<COLLADA") != bytes.npos) {
    collada = assimp::prepare_collada(bytes, limits, imported.warnings);
    bytes = collada.text;
  }

  Assimp::Importer importer;
  // Assimp takes any file with "fbx" near its start for FBX, which it must never be the one to read.
  const std::unique_ptr<Assimp::BaseImporter> fbx_loader(importer.GetImporter("fbx"));
  importer.UnregisterLoader(fbx_loader.get());
  auto* files = new assimp::ModelFiles(file, bytes, limits);
  importer.SetIOHandler(files);  // The importer owns it.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_REMOVE_EMPTY_BONES, false);
  const aiScene& source = read(importer, file);
  if (source_format(source).find("glTF") != std::string::npos) fail("this is glTF; give it the extension .gltf");

  // Assimp turns COLLADA and the like so that Y is up, but leaves SMD as it is.
  if (source_format(source).find("SMD") != std::string::npos) imported.scene.up = {0, 0, 1};

  assimp::Conversion conversion{source, limits, imported.scene, imported.warnings, collada};
  assimp::convert_materials(conversion);
  assimp::convert_nodes(conversion);
  assimp::convert_meshes(conversion);
  assimp::convert_clips(conversion);
  if (imported.scene.clips.empty()) assimp::warn_of_lost_animation(extension, bytes, imported.warnings);
  files->warn_of_missing_companions(imported.warnings);
  files->list_companions(imported);
  return imported;
}

}  // namespace cooker
