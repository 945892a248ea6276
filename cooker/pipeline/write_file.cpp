#include "pipeline/write_file.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <random>
#include <utility>

#include <fmt/format.h>

#include "import/paths.hpp"
#include "import/read_file.hpp"
#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;
constexpr std::string_view kTemporaryExtension = ".boundsmith-tmp";
constexpr size_t kNameDigits = 16;

bool is_temporary_name(const fs::path& name) {
  const std::string text = to_utf8(name);
  return text.starts_with('.') && text.find_first_not_of("0123456789abcdef", 1) == 1 + kNameDigits &&
         text.substr(1 + kNameDigits) == kTemporaryExtension;
}

}  // namespace

PendingFile::PendingFile(const fs::path& path, std::string_view bytes) : path_(path) {
  // Until its folders exist, a path such as new/../model.glb seems to name nothing.
  std::error_code error;
  if (path.has_parent_path()) fs::create_directories(path.parent_path(), error);
  if (error) give_up(error);
  target_ = end_of_links(path);  // A rename onto a link would replace the link.
  if (fs::is_symlink(target_, error)) fail("{}: cannot write: its links go round in a loop", shown(path));
  const fs::file_status status = fs::status(path, error);
  if (!fs::status_known(status)) give_up(error);
  if (fs::exists(status) && !fs::is_regular_file(status))
    fail("{}: cannot write: it is not a regular file", shown(path));
  if (target_.has_parent_path() && !fs::is_directory(target_.parent_path(), error))
    fail("{}: cannot write: it links into {}, which is missing", shown(path), shown(target_.parent_path()));

  thread_local std::mt19937_64 names(std::random_device{}() | uint64_t{std::random_device{}()} << 32);
  temporary_ = target_.parent_path() / fmt::format(".{:0{}x}{}", names(), kNameDigits, kTemporaryExtension);
  errno = 0;
  std::ofstream file(temporary_, std::ios::binary);
  file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  if (file.is_open()) file.close();
  if (!file) give_up({errno == 0 ? EIO : errno, std::generic_category()});
  // It takes the place of the old file, so it gets its permissions, where the file system has any.
  if (fs::exists(status)) fs::permissions(temporary_, status.permissions(), error);
}

PendingFile::PendingFile(PendingFile&& other) noexcept
    : path_(std::move(other.path_)),
      target_(std::move(other.target_)),
      temporary_(std::exchange(other.temporary_, {})) {}

PendingFile::~PendingFile() {
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void PendingFile::give_up(const std::error_code& error) {
  std::error_code ignored;
  fs::remove(temporary_, ignored);
  fail("{}: cannot write: {}", shown(path_), error.message());
}

void PendingFile::commit() {
  std::error_code error;
  fs::rename(temporary_, target_, error);
  if (error) give_up(error);
  temporary_.clear();
}

std::optional<std::string> read_if_present(const fs::path& path) {
  std::error_code error;
  if (!fs::is_regular_file(path, error)) return std::nullopt;
  try {
    return read_file(path, UINT32_MAX);
  } catch (const AssetError&) {
    return std::nullopt;
  }
}

std::string read_start(const fs::path& path, size_t size) {
  std::error_code error;
  const uintmax_t file_size = fs::file_size(path, error);
  if (error) return {};
  std::string bytes(static_cast<size_t>(std::min<uintmax_t>(size, file_size)), '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  bytes.resize(static_cast<size_t>(file.gcount()));
  return bytes;
}

void remove_abandoned_files(const fs::path& folder) {
  const fs::file_time_type abandoned = fs::file_time_type::clock::now() - std::chrono::minutes(10);
  std::error_code error, ignored;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (is_temporary_name(entry->path().filename()) && entry->last_write_time(ignored) < abandoned)
      fs::remove(entry->path(), ignored);
  }
}

}  // namespace cooker
