#pragma once

#include "bounds/clip/group.hpp"

namespace cooker {

/// The chord method. It is a MeshletMethod.
void bound_by_chords(const CookInputs& inputs, const Group& group, const ClipMotion& clip, BlockMotion& motion,
                     std::span<const Piece> pieces, std::span<SearchBounds> found);

}  // namespace cooker
