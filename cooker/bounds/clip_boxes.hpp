#pragma once

#include "bounds/part.hpp"

namespace cooker {

/// The scene-space box of a part on a node, for every row. Both methods use chords for this: the paper has no such box.
std::vector<CookedBox> clip_boxes(const Context& context, const Part& part, uint32_t node);

}  // namespace cooker
