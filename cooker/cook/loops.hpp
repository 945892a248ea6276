// The poses that an engine adds to a clip when it loops by interpolating from the last key back to the first.
#pragma once

#include <optional>

#include "scene/scene.hpp"

namespace cooker {

/// The way from the clip's last pose to its first, with every node at one pace. A STEP channel holds its last value.
/// It is too short to be cut into slices.
Clip seam_of(const Clip& clip);

/// The clip as an engine plays it that wraps each channel by itself, from its last key to its first, in a loop that
/// runs from time 0 to the clip's last key. Nothing if `seam_of` has all of those poses, as it has when the channels
/// start and end together.
std::optional<Clip> wrapped_by_channel(const Clip& clip);

}  // namespace cooker
