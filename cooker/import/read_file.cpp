#include "import/read_file.hpp"

#include <cerrno>
#include <fstream>

#include "scene/diagnostics.hpp"
#include "scene/limits.hpp"

namespace cooker {

namespace fs = std::filesystem;

uint64_t regular_file_size(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) fail("{}: no such file", shown(path));
  if (!error && !fs::is_regular_file(status)) fail("{}: not a regular file", shown(path));
  const uint64_t size = error ? 0 : fs::file_size(path, error);
  if (error) fail("{}: cannot read: {}", shown(path), error.message());
  return size;
}

fs::file_time_type time_saved(const fs::path& path) {
  std::error_code error;
  return fs::last_write_time(path, error);
}

std::string read_file(const fs::path& path, uint64_t most_bytes) {
  const uint64_t size = regular_file_size(path);
  check_limit(shown(path), size, most_bytes, "bytes");
  std::string bytes(static_cast<size_t>(size), '\0');
  errno = 0;
  std::ifstream file(path, std::ios::binary);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(size))) {
    fail("{}: cannot read: {}", shown(path), errno == 0 ? "it ended early" : std::generic_category().message(errno));
  }
  return bytes;
}

std::string read_asset_file(const fs::path& path, uint64_t most_bytes) {
  std::string bytes = read_file(path, most_bytes);
  if (bytes.empty()) fail("{}: the file is empty", shown(path));
  if (bytes.starts_with("version https://git-lfs")) {
    fail("{}: this is a Git LFS pointer, not the file itself; run `git lfs pull` to get it", shown(path));
  }
  return bytes;
}

}  // namespace cooker
