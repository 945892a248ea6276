// From the names in an asset's settings to the clips, nodes and materials of its scene.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/settings.hpp"
#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// By its name or by its alias.
bool matches_clip(std::string_view pattern, const Clip& clip);

/// The settings' options, with their blend sets, turned joints, root motion and loops. The scene has only the clips
/// that are cooked. A misspelt name would give bounds that are too small, so it throws AssetError, and a wild pattern
/// that matches nothing is a warning. Names are passed over on an asset that cannot move, such as a prop among
/// characters.
CookOptions resolve_options(const Settings& settings, const Scene& scene, Warnings& warnings);

/// The clips that the patterns name, increasing. Throws AssetError for a pattern that names none.
std::vector<uint32_t> find_clips(const Scene& scene, std::span<const std::string> patterns);

/// Clears the double-sided flag of the materials that `settings.single_sided` names.
void make_single_sided(const Settings& settings, Scene& scene, Warnings& warnings);

}  // namespace cooker
