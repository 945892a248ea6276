#pragma once

#include "bounds/clip/group.hpp"

namespace cooker {

/// A radius for each member, and no cone, without a look at any vertex. The clip must have one pose, as an envelope
/// has. It is what remains to do when time has run out.
std::vector<SearchBounds> bound_by_spheres(const Group& group, const ClipMotion& clip, BlockMotion& motion);

}  // namespace cooker
