// Scratch folders and child processes, for tests and benchmarks. POSIX only.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace cooker {

/// An empty folder that is removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string operator/(const std::string& name) const { return (path_ / name).string(); }
  /// Makes the folders that it needs, and returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;
  /// Empty if there is no such file.
  std::string read(const std::string& name) const;
  bool has(const std::string& name) const { return std::filesystem::exists(path_ / name); }

 private:
  std::filesystem::path path_;
};

struct Finished {
  int exit_code;  ///< 128 plus the signal, if one ended it.
  std::string output, errors;
};

Finished run_program(const std::vector<std::string>& command, const std::string& folder = ".");

}  // namespace cooker
