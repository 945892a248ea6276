// What can be set per asset. One table serves the flags, the TOML keys, --print-settings and the input hash.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "bounds/options.hpp"

namespace cooker {

struct Settings {
  CookOptions cook;
  std::vector<std::filesystem::path> animations;
  std::vector<std::string> clips;  ///< Patterns. Empty: all.
  std::vector<std::string> exclude_clips;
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
  const char* value_name;  ///< Null for a key that has no flag.
  const char* help;
  int count;  ///< How many values it takes, or kList.
  std::function<void(const Assignment&, Settings&)> read;
  std::function<std::string(const Settings&)> to_toml;
};

std::span<const Setting> all_settings();

/// Throws AssetError, starting with the assignment's origin, for an unknown key or a value that does not fit.
void apply(const Assignment& assignment, Settings& settings);

/// Every key with its value, and where that came from, as TOML.
std::string to_toml(const Settings& settings);

/// All that decides the output apart from files, with no path in it.
std::string canonical_text(const Settings& settings);

}  // namespace cooker
