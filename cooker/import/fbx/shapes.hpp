// Blend shapes. Each shape, an in-between included, becomes a morph target.
#pragma once

#include <vector>

#include "import/fbx/convert.hpp"

namespace cooker::fbx {

struct Shapes {
  std::vector<ShapeSlider> sliders;
  std::vector<MorphTarget> targets;  ///< Slider by slider, with an offset per control point.
  std::vector<std::string> names;    ///< Per target. The last of a slider has the slider's name, which engines show.
};

Shapes read_shapes(Conversion& conversion, const Object& geometry, size_t point_count);

/// One weight per target.
std::vector<Fit> play_shapes(const std::vector<ShapeSlider>& sliders, Player& player);

}  // namespace cooker::fbx
