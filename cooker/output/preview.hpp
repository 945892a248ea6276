#pragma once

#include <boundsmith/asset.hpp>

#include "scene/scene.hpp"

namespace cooker {

enum class Coloring : uint8_t { kId, kRadiusFactor, kClass };

struct PreviewOptions {
  Coloring coloring = Coloring::kId;
  bool joint_boxes = true;
  bool spheres = true;
  bool clip_box = true;
  bool blend_boxes = false;  ///< The named sets' boxes or, where there are none, the any-blend box.
};

/// The scene with its meshlets in colour, and its bounds as lines that follow the clips. `asset` was cooked from it.
Scene make_preview(const Scene& scene, const boundsmith::Asset& asset, const PreviewOptions& options);

}  // namespace cooker
