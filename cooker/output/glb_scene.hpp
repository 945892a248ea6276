#pragma once

#include "output/glb_materials.hpp"
#include "scene/diagnostics.hpp"

namespace cooker {

/// A new document, in which every node, mesh, primitive, vertex and clip has the number that it has in the scene. One
/// warning lists what the source had and the document has not. Throws AssetError if the scene does not fit the format.
GlbDocument to_document(const Scene& scene, const ImageLoader& load_image, Warnings& warnings);

}  // namespace cooker
