// The bounds that hold for any palette, and for any morph weights in range.
#pragma once

#include "bounds/part.hpp"

namespace cooker {

/// Fills in the mesh's bind box, bind sphere and joint boxes, and each meshlet's influences and any-pose radius factor.
void bound_any_pose(const Context& context, const Part& part, CookedMesh& mesh);

}  // namespace cooker
