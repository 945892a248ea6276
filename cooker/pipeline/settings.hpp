// What can be set per asset. One table serves the flags, the TOML keys, --print-settings and the input hash.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bounds/options.hpp"

namespace cooker {

/// One entry of a table. Entries keep the order in which they were first set.
template <typename T>
struct NamedValue {
  std::string name;
  T value;
};

struct Settings {
  CookOptions cook;  ///< Without what refers to clips and nodes; `resolve_options` adds that from the names below.
  std::vector<std::filesystem::path> animations;
  std::vector<std::string> clips;  ///< Patterns. Empty: all.
  std::vector<std::string> exclude_clips;
  std::vector<NamedValue<std::vector<std::string>>> blends;  ///< Each set's patterns.
  std::vector<NamedValue<double>> turned_joints;             ///< Degrees, by pattern.
  std::vector<std::string> root_motion;                      ///< A node, then any of height, turn and all.
  std::vector<std::string> loops;
  std::vector<std::string> single_sided;
  bool skip = false;

  std::map<std::string, std::string> origins;  ///< By key, where each value that is not the default came from.
  std::vector<std::filesystem::path> files;    ///< The settings files that were consulted.
};

/// One key set by one flag or one line of a file.
struct Assignment {
  std::string key;
  std::vector<std::string> values;
  std::string origin;            ///< Such as "boundsmith.toml:12".
  std::filesystem::path folder;  ///< What paths are relative to.
};

struct Setting {
  static constexpr int kList = -1;

  const char* key;
  const char* value_name;  ///< Null for a key that has no flag. Empty for a flag that means true by itself.
  const char* help;
  int count;  ///< How many values it takes, or kList.
  std::function<void(const Assignment&, Settings&)> read;
  std::function<std::string(const Settings&)> to_toml;
  /// For a table, the flag that sets one entry. Each assignment is then one entry: its name, and its values.
  const char* entry_flag = nullptr;
};

std::span<const Setting> all_settings();

/// Null for an unknown key.
const Setting* find_setting(std::string_view key);

/// Throws AssetError, starting with the assignment's origin, for an unknown key or a value that does not fit.
void apply(const Assignment& assignment, Settings& settings);

/// Every key with its value, and where that came from, as TOML.
std::string to_toml(const Settings& settings);

/// All that decides the output apart from files, with no path in it.
std::string canonical_text(const Settings& settings);

}  // namespace cooker
