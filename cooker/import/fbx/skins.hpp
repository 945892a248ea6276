#pragma once

#include <optional>
#include <span>
#include <vector>

#include "import/fbx/convert.hpp"

namespace cooker::fbx {

struct Influence {
  uint32_t joint = 0;
  float weight = 0;
};

struct Skinning {
  Skin skin;
  /// Per control point, the heaviest first, with a sum of 1. Empty only for a point that `drawn` does not mark.
  std::vector<std::vector<Influence>> influences;
};

/// The skin of a geometry on one model, if it has one. The palette is its clusters in the file's order, and then the
/// model itself if any drawn point has no weight.
std::optional<Skinning> read_skinning(Conversion& conversion, const Object& geometry, uint32_t model,
                                      std::span<const glm::vec3> points, std::span<const uint8_t> drawn);

}  // namespace cooker::fbx
