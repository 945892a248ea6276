// Boxes in the emitted glTF, for engines that have no runtime library. docs/web-engines.md gives their form.
#pragma once

#include "cook/cooked.hpp"
#include "output/glb_json.hpp"

namespace cooker {

/// Gives each node that draws something its boxes, over all of its primitives, as extras.boundsmith.
void embed_boxes(const Scene& scene, const Cooked& cooked, GltfJson& document);

/// Takes out the boxes of an earlier cook, which need not hold for this one's clips.
void remove_boxes(GltfJson& document);

}  // namespace cooker
