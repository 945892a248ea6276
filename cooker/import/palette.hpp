#pragma once

#include <map>

#include "scene/scene.hpp"

namespace cooker {

/// Gathers bones into a skin, in the order in which they are first named.
class Palette {
 public:
  explicit Palette(Scene& scene) : scene_(scene) {}

  /// The bone's place in the skin. The matrix is rounded to floats, as the emitted glTF will hold it.
  uint32_t joint(uint32_t node, glm::dmat4 inverse_bind);

  Skin skin;

 private:
  Scene& scene_;
  std::multimap<uint32_t, uint32_t> by_node_;
};

}  // namespace cooker
