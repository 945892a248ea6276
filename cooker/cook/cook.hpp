#pragma once

#include "bounds/options.hpp"
#include "cook/cooked.hpp"
#include "scene/diagnostics.hpp"
#include "scene/progress.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Clusters and bounds every mesh that a node draws, on the threads of the caller's oneTBB arena. Without a time limit
/// the result depends on the arguments alone. Throws AssetError if the result would not fit a file.
Cooked cook_scene(const Scene& scene, const CookOptions& options, Warnings& warnings,
                  const ProgressListener& listener = {});

}  // namespace cooker
