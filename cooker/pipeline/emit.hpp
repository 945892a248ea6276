// --emit-gltf: finds the files that the emitted model needs, and knows when it is stale.
#pragma once

#include <optional>
#include <string>

#include "cook/cooked.hpp"
#include "output/glb_mark.hpp"
#include "pipeline/input_hash.hpp"

namespace cooker {

struct EmittedGltf {
  std::string bytes;
  GlbMark mark;
};

/// The model for an engine to play. `bounds_hash` is the input hash of the .bounds file that goes with it. A texture
/// that cannot be had is a warning in the mark. Throws AssetError, without the model's path.
EmittedGltf emit_gltf(const Inputs& inputs, const Scene& scene, const Cooked& cooked, const std::string& bounds_hash,
                      bool with_boxes);

/// The mark of the file at `path`, if that is intact and is what `emit_gltf` would give now.
std::optional<GlbMark> mark_if_current(const std::filesystem::path& path, const Inputs& inputs,
                                       const std::string& bounds_hash, bool with_boxes);

/// The mark's files, in the form of Provenance's.
std::vector<std::string> referenced_files(const GlbMark& mark);

}  // namespace cooker
