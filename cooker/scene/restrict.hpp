// Cuts a scene down to what an engine will really play, before it is cooked, verified or written out.
#pragma once

#include <span>

#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Keeps the clips at these increasing positions, each remembering where it was in the source.
void keep_clips(Scene& scene, std::span<const uint32_t> positions);

/// Keeps each vertex's `limit` largest weights, the first listed on a tie, and renormalises them. Zero keeps them all.
void limit_influences(Scene& scene, uint32_t limit, Warnings& warnings);

}  // namespace cooker
