#include "import/paths.hpp"

#include <algorithm>
#include <cctype>

#include "scene/diagnostics.hpp"

namespace cooker {

std::string lower_case_extension(const std::filesystem::path& path) {
  std::string extension = to_utf8(path.extension());
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension;
}

std::string with_forward_slashes(std::string path) {
  std::replace(path.begin(), path.end(), '\\', '/');
  return path;
}

}  // namespace cooker
