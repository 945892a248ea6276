// Files, at the lowest level. A run's outputs go through pipeline/outputs.hpp, which decides what may be replaced.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace cooker {

/// A file that appears whole or not at all: it is written under another name and then renamed. Errors throw AssetError.
class PendingFile {
 public:
  /// Makes the folders of `path`. A link is followed and stays a link. Anything but a regular file is refused.
  PendingFile(const std::filesystem::path& path, std::string_view bytes);
  PendingFile(PendingFile&& other) noexcept;
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  void commit();

 private:
  [[noreturn]] void give_up(const std::error_code& error);

  std::filesystem::path path_, target_, temporary_;
};

inline void write_file(const std::filesystem::path& path, std::string_view bytes) { PendingFile(path, bytes).commit(); }

/// The contents of a regular file, or nothing if it cannot be read.
std::optional<std::string> read_if_present(const std::filesystem::path& path);

/// Up to `size` bytes from the start of a regular file. Empty if it cannot be read.
std::string read_start(const std::filesystem::path& path, size_t size);

/// Removes the temporary files that killed runs left in a folder. A recent one may belong to a run that is still going.
void remove_abandoned_files(const std::filesystem::path& folder);

}  // namespace cooker
