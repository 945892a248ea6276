#include "pipeline/load.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "import/animations.hpp"
#include "pipeline/resolve.hpp"
#include "scene/restrict.hpp"

namespace cooker {

Imported load_inputs(const Inputs& inputs, const Isolation& isolation) {
  Imported loaded;
  for (size_t input = 0; input < inputs.size() && (input == 0 || has_geometry(loaded.scene)); ++input) {
    Imported imported = import_isolated(inputs[input], isolation);
    if (input == 0) {
      loaded.scene = std::move(imported.scene);
    } else {
      add_animations(loaded.scene, imported.scene, inputs[input], imported.warnings);
    }
    for (const std::string& file : imported.referenced_files) loaded.referenced_files.push_back(to_entry(input, file));
    loaded.referenced_times.insert(loaded.referenced_times.end(), imported.referenced_times.begin(),
                                   imported.referenced_times.end());
    add_warnings(input, imported.warnings, loaded.warnings);
  }
  return loaded;
}

void restrict_to_settings(const Settings& settings, Imported& loaded) {
  std::vector<Clip>& clips = loaded.scene.clips;
  Warnings warnings;
  const auto marked = [&](const std::vector<std::string>& patterns, bool warn) {
    std::vector<bool> marks(clips.size());
    for (const std::string& pattern : patterns) {
      bool found = false;
      for (size_t c = 0; c < clips.size(); ++c) {
        if (matches_clip(pattern, clips[c])) marks[c] = found = true;
      }
      if (warn && !found && !clips.empty()) warnings.push_back(fmt::format("no clip is named {}", in_quotes(pattern)));
    }
    return marks;
  };
  const std::vector<bool> chosen = marked(settings.clips, true), excluded = marked(settings.exclude_clips, false);
  std::vector<uint32_t> kept;
  for (uint32_t c = 0; c < clips.size(); ++c) {
    if ((settings.clips.empty() || chosen[c]) && !excluded[c]) kept.push_back(c);
  }
  if (kept.empty() && !clips.empty() && !settings.clips.empty()) {
    warnings.push_back(fmt::format("none of its {} clips, such as {}, was chosen, so its clip bounds hold at rest only",
                                   clips.size(), in_quotes(clips[0].name)));
  }
  keep_clips(loaded.scene, kept);
  limit_influences(loaded.scene, settings.cook.max_influences, warnings);
  // The importer knows no settings, so it also advises padding to those who have it.
  if (settings.cook.padding > 0) {
    std::erase_if(loaded.warnings,
                  [](const std::string& entry) { return entry.find("with --padding DISTANCE") != std::string::npos; });
  }
  make_single_sided(settings, loaded.scene, warnings);
  add_warnings(0, warnings, loaded.warnings);
}

void require_geometry(const std::filesystem::path& path, const Scene& scene) {
  if (has_geometry(scene)) return;
  fail("{}: it has no mesh{}", shown(path),
       scene.clips.empty() ? " to cook" : "; to use its clips, name it with --animations when cooking the model");
}

void add_warnings(size_t input, const Warnings& warnings, Warnings& entries) {
  constexpr size_t kMost = 100;
  for (size_t i = 0; i < std::min(warnings.size(), kMost); ++i) entries.push_back(to_entry(input, warnings[i]));
  if (warnings.size() > kMost)
    entries.push_back(to_entry(input, fmt::format("and {} more warnings", warnings.size() - kMost)));
}

Warnings warning_lines(const Inputs& inputs, const Warnings& entries) {
  Warnings lines;
  for (const std::string& entry : entries) {
    const auto [input, text] = from_entry(inputs, entry);
    lines.push_back(fmt::format("{}: {}", shown(input), printable(text)));
  }
  return lines;
}

}  // namespace cooker
