// Engines that extract root motion play a clip in place, and move the whole character instead.
#pragma once

#include "bounds/options.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// In every clip, sets what is taken out to its rest value, key by key. Throws AssetError if there is no up.
void remove_root_motion(Scene& scene, const RootMotion& root);

}  // namespace cooker
