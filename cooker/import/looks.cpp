#include "import/looks.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "scene/limits.hpp"

namespace cooker {

float to_color_range(double value) { return value >= 0 ? static_cast<float>(std::min(value, 1.0)) : 0; }

void set_upward_uv_transform(Texture& texture, const glm::dvec2& scale, const glm::dvec2& offset) {
  if (!(glm::length(scale) + glm::length(offset) < kLargestNumber)) return;
  texture.scale = scale;
  texture.offset = glm::dvec2(offset.x, 1 - scale.y - offset.y);  // 1 - (s (1 - v) + t) = s v + 1 - s - t.
}

void add_texture(Material& material, Texture texture) {
  for (const Texture& other : material.textures) {
    if (other.use != texture.use || texture.use == TextureUse::kOther) continue;
    if (other.image == texture.image) return;
    texture.use = TextureUse::kOther;
  }
  material.textures.push_back(std::move(texture));
}

void note_left_out(Scene& scene, std::string_view what) {
  if (std::find(scene.left_out.begin(), scene.left_out.end(), what) == scene.left_out.end())
    scene.left_out.emplace_back(what);
}

}  // namespace cooker
