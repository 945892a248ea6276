#include "pipeline/depfile.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kNextDependency = " \\\n  ";

// Make reads these as a pattern, an assignment and two names. Its escapes for them would stop Ninja.
constexpr std::string_view kUnfitForTarget = "%=\t";

struct Misreading {
  std::string_view characters;
  const char* effect;
  bool only_through_cmake = false;
};

constexpr std::array<Misreading, 3> kMisreadings = {{
    {";|'&^\"*?<>`\t", "Ninja cannot read it in a depfile, and will cook on every build"},
    {kUnfitForTarget, "Make cannot read it in a depfile, and may miss a change or stop when the file is gone"},
    {"$#", "CMake does not pass it on from a depfile, so Ninja will cook on every build", true},
}};

enum class Side : uint8_t { kTarget, kDependency };

std::string escaped(const fs::path& path, Side side) {
  const std::string text = to_utf8(path);
  const size_t drive = to_utf8(path.root_name()).size();
  std::string result;
  size_t backslashes = 0;  // Those just before this character. Before an escape they are doubled.
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\n' || c == '\r') fail("{}: a depfile cannot name a path with a line break", shown(path));
    if (c == ';') {
      result.append(3 * backslashes + 3, '\\');  // Make looks for a recipe twice, and unescapes both times.
    } else if (c == ' ' || c == '\t' || c == '#' || c == '*' || c == '?' || (c == ':' && i >= drive) ||
               (c == '|' && side == Side::kDependency)) {
      result.append(backslashes + 1, '\\');
    } else if (c == '$') {
      result += '$';
    }
    result += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return result;
}

// Undoes `escaped`, but for backslashes that were in the name.
fs::path unescaped(std::string_view text) {
  std::string result;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i).starts_with("$$")) ++i;
    if (text[i] != '\\') result += text[i];
  }
  return to_path(valid_utf8(result));
}

}  // namespace

std::string to_depfile(std::span<const DepfileRule> rules) {
  std::string text, empty_rules;
  std::set<fs::path> seen;
  for (const DepfileRule& rule : rules) {
    text += escaped(rule.target, Side::kTarget) + ':';
    for (const fs::path& dependency : rule.dependencies) {
      text.append(kNextDependency).append(escaped(dependency, Side::kDependency));
      if (seen.insert(dependency).second && to_utf8(dependency).find_first_of(kUnfitForTarget) == std::string::npos)
        empty_rules += escaped(dependency, Side::kTarget) + ":\n";
    }
    text += '\n';
  }
  return text + empty_rules;
}

std::vector<std::string> depfile_warnings(std::span<const DepfileRule> rules, bool read_by_cmake) {
  std::set<std::string> names;
  for (const DepfileRule& rule : rules) {
    names.insert(to_utf8(rule.target));
    for (const fs::path& dependency : rule.dependencies) names.insert(to_utf8(dependency));
  }
  std::vector<std::string> warnings;
  for (const Misreading& misreading : kMisreadings) {
    if (misreading.only_through_cmake && !read_by_cmake) continue;
    const auto place = [&](const std::string& name) { return name.find_first_of(misreading.characters); };
    const auto is_misread = [&](const std::string& name) { return place(name) != std::string::npos; };
    const auto first = std::find_if(names.begin(), names.end(), is_misread);
    if (first == names.end()) continue;
    const auto others = std::count_if(std::next(first), names.end(), is_misread);
    warnings.push_back(fmt::format("{}: the path has {} in it; {}; rename it{}", printable(*first),
                                   in_quotes(first->substr(place(*first), 1)), misreading.effect,
                                   others == 0 ? "" : fmt::format(", and {} more like it", others)));
  }
  return warnings;
}

std::vector<fs::path> depfile_targets(std::string_view text) {
  constexpr std::string_view kEndOfTarget = ": \\";
  std::vector<fs::path> targets;
  bool continued = false;
  // A last line without its end is what is left of one that was cut short.
  for (size_t end = text.find('\n'); end != text.npos; end = text.find('\n')) {
    std::string_view line = text.substr(0, end);
    text.remove_prefix(end + 1);
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (continued) {
      if (!line.starts_with("  ")) return {};
    } else if (line.ends_with(kEndOfTarget)) {
      targets.push_back(unescaped(line.substr(0, line.size() - kEndOfTarget.size())));
    } else if (!line.ends_with(':')) {
      return {};
    }
    continued = line.ends_with(" \\");
  }
  if (text.starts_with('\t')) return {};  // A recipe, so it is someone's Makefile.
  return targets;
}

fs::path folder_to_watch(const fs::path& missing, std::span<const fs::path> written_folders) {
  const auto or_here = [](const fs::path& folder) { return folder.empty() ? fs::path(".") : folder; };
  std::error_code error;
  fs::path folder = missing.parent_path();
  while (folder.has_relative_path() && !fs::is_directory(folder, error)) folder = folder.parent_path();
  folder = or_here(folder);
  const bool written = std::any_of(written_folders.begin(), written_folders.end(), [&](const fs::path& other) {
    return fs::equivalent(folder, or_here(other), error);
  });
  return written || !fs::is_directory(folder, error) ? fs::path() : folder;
}

}  // namespace cooker
