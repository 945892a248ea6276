#include "import/import.hpp"

#include <set>

#include "import/assimp/reader.hpp"
#include "import/fbx/reader.hpp"
#include "import/gltf/reader.hpp"
#include "import/paths.hpp"
#include "import/read_file.hpp"
#include "scene/validate.hpp"

namespace cooker {
namespace {

bool is_fbx(const std::filesystem::path& path) { return lower_case_extension(path) == ".fbx"; }

// Assimp goes by content as well as by name, and must never be the one to read glTF or FBX.
Imported read_model(const std::filesystem::path& path, std::string_view bytes, const Limits& limits) {
  if (is_gltf(path) || bytes.starts_with("glTF")) return read_gltf(bytes, path.parent_path(), limits);
  if (is_fbx(path) || looks_like_fbx(bytes)) return read_fbx(bytes, limits);
  return read_with_assimp(path, bytes, limits);
}

}  // namespace

bool is_gltf(const std::filesystem::path& path) {
  const std::string extension = lower_case_extension(path);
  return extension == ".gltf" || extension == ".glb" || extension == ".vrm";
}

bool needs_assimp(const std::filesystem::path& path) { return !is_gltf(path) && !is_fbx(path); }

bool is_model(const std::filesystem::path& path) {
  // Assimp also claims .xml, .raw, .blend and others that are usually something else or that it seldom reads.
  static const std::set<std::string> kExtensions = {
      ".3ds",     ".3mf",  ".ac",  ".ase", ".b3d",  ".dae", ".dxf", ".fbx", ".ifc", ".iqm", ".lwo", ".md2", ".md3",
      ".md5mesh", ".ms3d", ".obj", ".off", ".ogex", ".ply", ".pmx", ".smd", ".stl", ".x",   ".x3d", ".zae"};
  return is_gltf(path) || kExtensions.contains(lower_case_extension(path));
}

Imported import_file(const std::filesystem::path& path, const Limits& limits) {
  const std::string bytes = read_asset_file(path, limits.file_bytes);
  try {
    Imported imported = read_model(path, bytes, limits);
    validate(imported.scene, limits, imported.warnings);
    return imported;
  } catch (const AssetError& error) {
    fail("{}: {}", shown(path), error.what());
  } catch (const std::bad_alloc&) {
    fail("{}: there is not enough memory to read it", shown(path));
  }
}

}  // namespace cooker
