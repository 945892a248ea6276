#pragma once

#include <filesystem>

#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Appends the clips of `source`, which was read from `path`, with the file's name as their alias. Nodes are matched as
/// `match_nodes` says, and morph targets as `copy_morph_weights` does. Values are copied, not retargeted. Both scenes
/// must be valid.
/// Throws AssetError if a name is ambiguous, or if nothing matches at all.
void add_animations(Scene& model, const Scene& source, const std::filesystem::path& path, Warnings& warnings);

}  // namespace cooker
