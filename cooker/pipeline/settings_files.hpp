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

/// The settings that a .bounds file records, as `canonical_text` wrote them. Keys of later releases are passed over.
Settings read_recorded_settings(std::string_view text);

/// The names in one folder that end in boundsmith.toml, by their lower-case spelling. Windows and macOS find a settings
/// file whatever its case, so every platform does.
using SettingsNames = std::multimap<std::string, std::filesystem::path>;

/// Finds and reads each project file once. One that is not valid throws AssetError, naming the file and the line.
class ProjectFinder {
 public:
  /// With `fixed` there is no search, and with an empty `fixed` no project file.
  explicit ProjectFinder(const std::optional<std::filesystem::path>& fixed);

  /// The nearest project file in the asset's folder or above it, or null.
  std::shared_ptr<const SettingsFile> find(const std::filesystem::path& asset);

  /// Lists each folder once.
  std::shared_ptr<const SettingsNames> names_beside(const std::filesystem::path& asset);

 private:
  std::shared_ptr<const SettingsNames> names_in(const std::filesystem::path& folder);
  std::shared_ptr<const SettingsFile> nearest(const std::filesystem::path& folder);

  bool searches_;
  std::shared_ptr<const SettingsFile> fixed_;
  std::map<std::filesystem::path, std::shared_ptr<const SettingsFile>> by_folder_;
  std::map<std::filesystem::path, std::shared_ptr<const SettingsNames>> names_;
};

/// The sidecar of hero.glb is hero.glb.boundsmith.toml. `project` may be null.
Settings settings_for(const std::filesystem::path& asset, const SettingsFile* project,
                      std::span<const Assignment> flags, const SettingsNames& beside);

/// Only `files` and `animations`, as far as they can be made out where `settings_for` would throw.
Settings files_in_settings(const std::filesystem::path& asset, const SettingsFile* project,
                           std::span<const Assignment> flags, const SettingsNames& beside);

}  // namespace cooker
