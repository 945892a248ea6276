#pragma once

#include <filesystem>

#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Appends the clips of `source`, which was read from `path`, matching its nodes to the model's by name. An exact name
/// wins; otherwise both lose any prefix that ends in ':' or '|'. Values are copied, not retargeted.
/// Throws AssetError if a name is ambiguous, or if nothing matches at all.
void add_animations(Scene& model, const Scene& source, const std::filesystem::path& path, Warnings& warnings);

}  // namespace cooker
