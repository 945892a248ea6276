// The sample models. All are in metres, with Y up.
#pragma once

#include <string>

#include "scene/scene.hpp"

namespace cooker::samples {

struct DragonSize {
  uint32_t triangles = 12'000;  ///< Roughly.
  uint32_t joints = 40;         ///< Exactly; at least 26.
  uint32_t keys_per_second = 24;
};

/// Rigged, facing +Z. Idle and Walk stay in place, Run covers ten metres, Flap swings its wings 110 degrees between
/// keys, and Look is a spline.
Scene dragon(const DragonSize& size = {});

/// For benchmarks: 100,000 triangles in four meshes, 300 joints, 8 influences and 50 morph targets on the face. Its
/// clips last two seconds on average, with 30 keys a second on every joint.
Scene hero(uint32_t clips = 100);

/// Morph targets, with weights that leave [0, 1].
Scene pufferfish();

/// Panes of glass, each a mesh of its own, whose nodes all stand at the origin.
Scene greenhouse();

/// A small skinned mesh with one clip, as the text of a COLLADA file.
std::string worm_collada();

}  // namespace cooker::samples
