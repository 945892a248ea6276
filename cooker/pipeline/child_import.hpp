// Assimp can crash or hang on a damaged file, so it runs in a child process.
#pragma once

#include <filesystem>

#include "import/imported.hpp"

namespace cooker {

/// The child is started as `worker kImportCommand PATH`.
inline constexpr const char* kImportCommand = "--internal-import";

struct Isolation {
  std::filesystem::path worker;  ///< Empty: import in this process.
  double timeout_seconds = 300;
};

/// `import_file`, in a child process unless the file is glTF. A crash or a timeout throws AssetError too.
Imported import_isolated(const std::filesystem::path& path, const Isolation& isolation);

/// The child's side. Returns its exit code. It ends at once if its parent does.
int serve_import(const std::filesystem::path& path);

std::filesystem::path own_executable();

}  // namespace cooker
