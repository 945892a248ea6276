// Depfiles are in Make's syntax. Ninja and CMake read them too, but no spelling of some names suits all three.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace cooker {

struct DepfileRule {
  std::filesystem::path target;
  std::vector<std::filesystem::path> dependencies;
};

/// The rules, then an empty one for each dependency, so that Make goes on when that file is gone.
/// Throws AssetError for a path with a line break in it.
std::string to_depfile(std::span<const DepfileRule> rules);

/// A line for each way in which a build tool will misread a name. CMake rewrites depfiles, and loses some escapes.
std::vector<std::string> depfile_warnings(std::span<const DepfileRule> rules, bool read_by_cmake);

/// The targets that have dependencies. None unless all the text is laid out as by `to_depfile`, of any release.
std::vector<std::filesystem::path> depfile_targets(std::string_view text);

/// A depfile cannot name a file that was looked for and not found: it would be out of date for ever. This is the folder
/// whose time changes when the file appears. It is empty if the run itself writes in that folder, for the same reason.
std::filesystem::path folder_to_watch(const std::filesystem::path& missing,
                                      std::span<const std::filesystem::path> written_folders);

}  // namespace cooker
