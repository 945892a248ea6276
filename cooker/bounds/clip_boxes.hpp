#pragma once

#include "bounds/part.hpp"

namespace cooker {

/// Fills in the rows of the part's instances. Both methods use chords for this: the paper has no such box.
void bound_instances(const Context& context, const Part& part, std::span<CookedInstance> instances);

}  // namespace cooker
