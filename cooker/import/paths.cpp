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

std::filesystem::path real_path(const std::filesystem::path& path) {
  if (path.empty()) return path;
  const std::filesystem::path target = std::filesystem::absolute(end_of_links(path));
  std::error_code error;
  std::filesystem::path real = std::filesystem::weakly_canonical(target, error);
  if (error) real = target.lexically_normal();
  return real.has_filename() ? real : real.parent_path();
}

std::filesystem::path end_of_links(const std::filesystem::path& path) {
  constexpr int kMostLinks = 40;  // As on Linux.
  std::filesystem::path target = path;
  std::error_code error;
  for (int links = 0; links < kMostLinks && std::filesystem::is_symlink(target, error); ++links)
    target = target.parent_path() / std::filesystem::read_symlink(target, error);
  return target;
}

std::string with_forward_slashes(std::string path) {
  std::replace(path.begin(), path.end(), '\\', '/');
  return path;
}

}  // namespace cooker
