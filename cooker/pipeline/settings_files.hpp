// Where an asset's settings come from. Later sources win: the defaults, the project file, each of its rules that
// matches, the asset's sidecar, the flags.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "pipeline/settings.hpp"

namespace cooker {

inline constexpr std::string_view kProjectFileName = "boundsmith.toml";

struct SettingsFile {
  struct Rule {
    std::vector<std::string> patterns;
    std::vector<Assignment> assignments;
  };
  std::filesystem::path path;
  std::vector<Assignment> assignments;
  std::vector<Rule> rules;
};

/// Throws AssetError, naming the file and the line, for anything that is not a valid setting.
SettingsFile read_settings_file(const std::filesystem::path& path, bool allow_rules);

/// Finds and reads each project file once.
class ProjectFinder {
 public:
  /// With `fixed` there is no search, and with an empty `fixed` no project file.
  explicit ProjectFinder(const std::optional<std::filesystem::path>& fixed);

  /// The nearest project file in the asset's folder or above it, or null.
  std::shared_ptr<const SettingsFile> find(const std::filesystem::path& asset);

 private:
  std::shared_ptr<const SettingsFile> nearest(const std::filesystem::path& folder);

  bool searches_;
  std::shared_ptr<const SettingsFile> fixed_;
  std::map<std::filesystem::path, std::shared_ptr<const SettingsFile>> by_folder_;
};

/// `project` may be null. The sidecar of hero.glb is hero.glb.boundsmith.toml.
Settings settings_for(const std::filesystem::path& asset, const SettingsFile* project,
                      std::span<const Assignment> flags);

}  // namespace cooker
