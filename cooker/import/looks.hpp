// Fills in the parts of a Scene that only the emitted glTF uses, for formats other than glTF.
#pragma once

#include <string_view>

#include "scene/scene.hpp"

namespace cooker {

/// Clamps to [0, 1]. NaN becomes 0.
float to_color_range(double value);

/// From a scale and an offset for texture coordinates whose V runs up the image. One that is not finite is ignored.
void set_upward_uv_transform(Texture& texture, const glm::dvec2& scale, const glm::dvec2& offset);

/// A second texture for one use becomes kOther, unless it shows the same image: then it is dropped.
void add_texture(Material& material, Texture texture);

/// Adds to `Scene::left_out`, once.
void note_left_out(Scene& scene, std::string_view what);

}  // namespace cooker
