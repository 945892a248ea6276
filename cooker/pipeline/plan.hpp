// Turns the command line's files and folders into one job per asset.
#pragma once

#include "pipeline/settings_files.hpp"

namespace cooker {

struct Request {
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;
  std::filesystem::path emit_gltf;  ///< Optional. A file or a folder, as `output` is.
  std::vector<std::string> include, exclude;
  uint32_t shard = 0;  ///< Counted from zero.
  uint32_t shard_count = 1;
  std::optional<std::filesystem::path> project;  ///< As ProjectFinder takes it.
};

struct Job {
  std::filesystem::path input, output, emit_gltf;
  bool in_folder = false;  ///< Met while walking, rather than named.
  std::shared_ptr<const SettingsFile> project;
  std::shared_ptr<const SettingsNames> settings_beside;
  std::string error;  ///< Why it fails without being tried.
};

// Otherwise each is a folder.
bool output_is_file(const Request& request);
bool emitted_gltf_is_file(const Request& request);

/// In the order of the inputs, and by name within a folder. Throws AssetError for a bad project file.
std::vector<Job> plan_jobs(const Request& request);

}  // namespace cooker
