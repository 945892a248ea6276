#include "pipeline/settings_files.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <toml++/toml.h>

#include "import/paths.hpp"
#include "import/read_file.hpp"
#include "pipeline/glob.hpp"
#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

constexpr uint64_t kMostSettingsBytes = 16 << 20;

std::string origin_of(const fs::path& path, const toml::source_region& source) {
  return fmt::format("{}:{}", shown(path), source.begin.line);
}

std::string to_text(const toml::node& node, const std::string& origin, std::string_view key) {
  if (const auto* text = node.as_string()) {
    if (printable(text->get()) != text->get()) {
      fail("{}: {}: {} holds a control character; write a path with / or in 'single quotes'", origin, printable(key),
           in_quotes(text->get()));
    }
    return text->get();
  }
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  if (node.is_table())
    fail("{}: unknown key {}; settings stand at the top of the file or under [[rule]]", origin, in_quotes(key));
  fail("{}: {}: a value must be a string, a number, true or false", origin, printable(key));
}

Assignment to_assignment(const fs::path& path, const toml::key& key, const toml::node& node) {
  Assignment assignment{
      .key = std::string(key.str()), .origin = origin_of(path, key.source()), .folder = path.parent_path()};
  if (const toml::array* list = node.as_array()) {
    for (const toml::node& item : *list) assignment.values.push_back(to_text(item, assignment.origin, key));
  } else {
    assignment.values.push_back(to_text(node, assignment.origin, key));
  }
  return assignment;
}

void add_checked(Assignment assignment, std::vector<Assignment>& assignments) {
  Settings trial;
  apply(assignment, trial);
  assignments.push_back(std::move(assignment));
}

// A setting that is a table gives an assignment for each entry, in the order of the file.
void add_setting(const fs::path& path, const toml::key& key, const toml::node& node,
                 std::vector<Assignment>& assignments) {
  const Setting* setting = find_setting(key.str());
  if (setting == nullptr || setting->entry_flag == nullptr)
    return add_checked(to_assignment(path, key, node), assignments);
  if (!node.is_table())
    fail("{}: {}: it is a table; write [{}], and its entries below", origin_of(path, key.source()), key.str(),
         key.str());
  std::map<toml::source_position, Assignment> entries;
  for (const auto& [name, value] : *node.as_table()) {
    Assignment entry = to_assignment(path, name, value);
    entry.values.insert(entry.values.begin(), std::exchange(entry.key, setting->key));
    entries[name.source().begin] = std::move(entry);
  }
  for (auto& [position, entry] : entries) add_checked(std::move(entry), assignments);
}

SettingsFile::Rule to_rule(const fs::path& path, const toml::table& table) {
  SettingsFile::Rule rule;
  for (const auto& [key, node] : table) {
    if (key == "match") {
      rule.patterns = to_assignment(path, key, node).values;
    } else {
      add_setting(path, key, node, rule.assignments);
    }
  }
  if (rule.patterns.empty()) fail("{}: a rule needs match = \"GLOB\"", origin_of(path, table.source()));
  return rule;
}

// PowerShell 5 writes UTF-16 with a byte-order mark. toml++ skips UTF-8's mark itself.
std::string decode(const fs::path& path, const std::string& bytes) {
  const bool little = bytes.starts_with("\xFF\xFE");
  if (!little && !bytes.starts_with("\xFE\xFF")) return bytes;
  std::u16string wide;
  for (size_t i = 2; i + 1 < bytes.size(); i += 2) {
    wide += static_cast<char16_t>(static_cast<uint8_t>(bytes[i + (little ? 1 : 0)]) << 8 |
                                  static_cast<uint8_t>(bytes[i + (little ? 0 : 1)]));
  }
  try {
    const std::u8string text = fs::path(wide).u8string();  // The one conversion in the standard that is not deprecated.
    return {text.begin(), text.end()};
  } catch (const std::system_error&) {
    fail("{}: the text is not valid UTF-16", shown(path));
  }
}

// Throws AssetError, naming the file and the line, for anything that is not a valid setting.
SettingsFile read_settings_file(const fs::path& path, bool allow_rules) {
  toml::table root;
  try {
    root = toml::parse(decode(path, read_file(path, kMostSettingsBytes)));
  } catch (const toml::parse_error& error) {
    const bool escape = error.description().find("escape sequence") != std::string_view::npos ||
                        error.description().find("unicode scalar") != std::string_view::npos;
    fail("{}: {}{}", origin_of(path, error.source()), printable(error.description()),
         escape ? "; write a path with / or in 'single quotes'" : "");
  }
  SettingsFile file{.path = path};
  for (const auto& [key, node] : root) {
    if (key != "rule") {
      add_setting(path, key, node, file.assignments);
    } else if (allow_rules && node.is_array_of_tables()) {
      for (const toml::node& rule : *node.as_array()) file.rules.push_back(to_rule(path, *rule.as_table()));
    } else {
      fail("{}: {}", origin_of(path, key.source()),
           allow_rules ? "start each rule with [[rule]]" : "only a project file has rules");
    }
  }
  return file;
}

// Links are kept as they were spelt, except that a `..` after one leads where the system goes.
fs::path absolute_folder_of(const fs::path& file) {
  fs::path folder;
  for (const fs::path& part : fs::absolute(file).parent_path()) {
    std::error_code error;
    if (part == "..") {
      folder = fs::is_symlink(folder, error) ? real_path(folder / part) : folder.parent_path();
    } else if (part != ".") {
      folder /= part;
    }
  }
  return folder;
}

bool is_present(const fs::path& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));  // A broken link is an error, not an absent file.
}

SettingsNames list_settings_names(const fs::path& folder) {
  SettingsNames names;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const fs::path name = entry->path().filename();
    if (std::string folded = fold_case(to_utf8(name)); folded.ends_with(kProjectFileName))
      names.emplace(std::move(folded), name);
  }
  return names;
}

// The files that are `wanted` but for case, in order.
std::vector<fs::path> spellings_of(const fs::path& wanted, const SettingsNames& names) {
  std::vector<fs::path> found;
  const auto [first, last] = names.equal_range(fold_case(to_utf8(wanted.filename())));
  for (auto name = first; name != last; ++name) found.push_back(wanted.parent_path() / name->second);
  if (found.empty() && is_present(wanted)) found.push_back(wanted);  // A folder may be open but not be listable.
  std::sort(found.begin(), found.end());
  return found;
}

// Empty if there is none.
fs::path only_one(const std::vector<fs::path>& spellings) {
  if (spellings.size() > 1)
    fail("{}: it differs only in case from {}; keep one of them", shown(spellings[0]), shown(spellings[1].filename()));
  return spellings.empty() ? fs::path() : spellings[0];
}

std::vector<fs::path> sidecars_of(const fs::path& asset, const SettingsNames& beside) {
  std::vector<fs::path> sidecars = spellings_of(fs::path(asset).concat(".").concat(kProjectFileName), beside);
  // Where both Hero.glb and hero.glb exist, each has its own.
  std::erase_if(sidecars, [&](const fs::path& sidecar) {
    const fs::path model = fs::path(sidecar).replace_extension().replace_extension();
    std::error_code error;
    return model.filename() != asset.filename() && is_present(model) && !fs::equivalent(model, asset, error);
  });
  return sidecars;
}

void refuse_misnamed_sidecar(const fs::path& asset, const SettingsNames& beside) {
  const std::vector<fs::path> misnamed = spellings_of(fs::path(asset).replace_extension(kProjectFileName), beside);
  if (misnamed.empty() || is_present(fs::path(asset).replace_extension())) return;
  fail("{}: a sidecar keeps its model's extension; name it {}.{}", shown(misnamed[0]), shown(asset.filename()),
       kProjectFileName);
}

void apply_all(std::span<const Assignment> assignments, Settings& settings) {
  for (const Assignment& assignment : assignments) apply(assignment, settings);
}

Settings project_settings(const fs::path& asset, const SettingsFile* project) {
  Settings settings;
  if (project == nullptr) return settings;
  settings.files.push_back(project->path);
  apply_all(project->assignments, settings);
  const std::string relative =
      to_utf8((absolute_folder_of(asset) / asset.filename()).lexically_relative(absolute_folder_of(project->path)));
  for (const SettingsFile::Rule& rule : project->rules) {
    if (std::any_of(rule.patterns.begin(), rule.patterns.end(),
                    [&](const std::string& p) { return matches_path(p, relative); }))
      apply_all(rule.assignments, settings);
  }
  return settings;
}

// Whatever is wrong with the sidecar's other keys.
void apply_animations_of(const fs::path& sidecar, Settings& settings) {
  try {
    const toml::table root = toml::parse(decode(sidecar, read_file(sidecar, kMostSettingsBytes)));
    if (const auto entry = root.find("animations"); entry != root.end())
      apply(to_assignment(sidecar, entry->first, entry->second), settings);
  } catch (const std::runtime_error&) {
    return;  // toml++'s errors and ours. The asset's own job reports them.
  }
}

}  // namespace

Settings read_recorded_settings(std::string_view text) {
  std::vector<Assignment> assignments;
  try {
    const toml::table root = toml::parse(text);
    for (const auto& [key, node] : root) {
      if (find_setting(key.str()) != nullptr) add_setting("its settings", key, node, assignments);
    }
  } catch (const toml::parse_error& error) {
    fail("its settings cannot be read: {}", printable(error.description()));
  }
  Settings settings;
  apply_all(assignments, settings);
  return settings;
}

ProjectFinder::ProjectFinder(const std::optional<fs::path>& fixed) : searches_(!fixed) {
  if (fixed && !fixed->empty()) fixed_ = std::make_shared<SettingsFile>(read_settings_file(*fixed, true));
}

std::shared_ptr<const SettingsFile> ProjectFinder::find(const fs::path& asset) {
  return searches_ ? nearest(absolute_folder_of(asset)) : fixed_;
}

std::shared_ptr<const SettingsFile> ProjectFinder::nearest(const fs::path& folder) {
  if (const auto known = by_folder_.find(folder); known != by_folder_.end()) return known->second;
  std::shared_ptr<const SettingsFile> found;
  if (const fs::path file = only_one(spellings_of(folder / kProjectFileName, *names_in(folder))); !file.empty()) {
    found = std::make_shared<SettingsFile>(read_settings_file(file, true));
  } else if (folder.has_relative_path()) {
    found = nearest(folder.parent_path());
  }
  return by_folder_[folder] = found;
}

std::shared_ptr<const SettingsNames> ProjectFinder::names_beside(const fs::path& asset) {
  return names_in(fs::absolute(asset).parent_path());
}

std::shared_ptr<const SettingsNames> ProjectFinder::names_in(const fs::path& folder) {
  std::shared_ptr<const SettingsNames>& names = names_[folder];
  if (!names) names = std::make_shared<SettingsNames>(list_settings_names(folder));
  return names;
}

Settings settings_for(const fs::path& asset, const SettingsFile* project, std::span<const Assignment> flags,
                      const SettingsNames& beside) {
  Settings settings = project_settings(asset, project);
  if (const fs::path sidecar = only_one(sidecars_of(asset, beside)); !sidecar.empty()) {
    settings.files.push_back(sidecar);
    apply_all(read_settings_file(sidecar, false).assignments, settings);
  } else {
    refuse_misnamed_sidecar(asset, beside);
  }
  apply_all(flags, settings);
  return settings;
}

Settings files_in_settings(const fs::path& asset, const SettingsFile* project, std::span<const Assignment> flags,
                           const SettingsNames& beside) {
  Settings settings = project_settings(asset, project);
  for (const fs::path& sidecar : sidecars_of(asset, beside)) {
    settings.files.push_back(sidecar);
    apply_animations_of(sidecar, settings);
  }
  apply_all(flags, settings);
  return settings;
}

}  // namespace cooker
