// The emitted file for a glTF source: that source's own document, changed only where the cooked scene differs from it.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "output/glb_buffer.hpp"
#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker {

struct GltfSource {
  std::string json;  ///< Valid UTF-8, which the importer has accepted.
  std::string_view binary_chunk;
  Scene scene;  ///< As it is written there: before any repair, added clip or setting.
  /// The bytes of a data URI or of a file beside the model. Empty if they cannot be read.
  std::function<std::string(std::string_view uri)> load;
};

/// `scene` is what became of the source's. Buffers and images move into the file; one that is missing is a warning.
GlbDocument patch_document(const GltfSource& source, const Scene& scene, Warnings& warnings);

}  // namespace cooker
