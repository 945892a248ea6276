#pragma once

#include "import/gltf/document.hpp"

namespace cooker::gltf {

/// Fills the clips of a scene whose nodes have been read.
void read_clips(const Document& document, Scene& scene);

}  // namespace cooker::gltf
