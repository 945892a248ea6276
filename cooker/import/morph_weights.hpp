// Carries a channel of morph weights from one file's mesh to another's, which may list its targets differently.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scene/scene.hpp"

namespace cooker {

struct CopiedWeights {
  Channel channel;
  /// The source's targets that the channel uses and that match nothing, if some of the model's match nothing either:
  /// they may be the same shapes by other names.
  std::vector<std::string> unmatched_names;
};

/// A channel of `source`, made to drive the model's `node`. Targets are matched by name, and those of the model that
/// match none stay at rest. They go by position if they are as many and no shared name has moved. With no name in
/// common, there is nothing unless they are as many.
std::optional<CopiedWeights> copy_morph_weights(const Scene& model, uint32_t node, const Scene& source,
                                                const Channel& channel);

}  // namespace cooker
