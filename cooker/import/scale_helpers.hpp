// FBX's inherit modes need helper nodes only under some scales, so a model and a file of its clips may each have
// helpers that the other lacks. A joint's values mean something else with a helper above it than without.
#pragma once

#include <vector>

#include "scene/scene.hpp"

namespace cooker {

bool has_scale_helpers(const Scene& scene);

/// Puts a helper that does nothing yet between `node` and its parent, and returns it. See `Node::undoes_scale`.
uint32_t add_undoing_helper(Scene& scene, uint32_t node);

/// Hangs `node` on a helper that moves just as its parent does so far, and returns it. See `Node::twin_of`.
uint32_t add_twin_helper(Scene& scene, uint32_t node);

/// Gives each pair of matched nodes the same helpers, and matches those. Neither scene's poses change. `matches` has,
/// for each node of the source, the model's or kNone.
void match_scale_helpers(Scene& model, Scene& source, std::vector<uint32_t>& matches);

}  // namespace cooker
