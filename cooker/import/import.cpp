#include "import/import.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include "import/assimp/reader.hpp"
#include "import/gltf/reader.hpp"
#include "import/read_file.hpp"
#include "scene/validate.hpp"

namespace cooker {
namespace {

std::string lower_case_extension(const std::filesystem::path& path) {
  std::string extension = to_utf8(path.extension());
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension;
}

}  // namespace

bool is_gltf(const std::filesystem::path& path) {
  const std::string extension = lower_case_extension(path);
  return extension == ".gltf" || extension == ".glb" || extension == ".vrm";
}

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
    // Assimp goes by content as well as by name, and must never be the one to read glTF.
    const bool gltf = is_gltf(path) || bytes.starts_with("glTF");
    Imported imported = gltf ? read_gltf(bytes, path.parent_path(), limits) : read_with_assimp(path, bytes, limits);
    validate(imported.scene, limits, imported.warnings);

    return imported;
  } catch (const AssetError& error) {
    fail("{}: {}", shown(path), error.what());
  } catch (const std::bad_alloc&) {
    fail("{}: there is not enough memory to read it", shown(path));
  }
}

}  // namespace cooker
