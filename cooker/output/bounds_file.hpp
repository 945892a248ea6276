#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "bounds/cooked.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// See the table of this name in schemas/bounds.fbs.
struct Provenance {
  std::string tool_version;
  std::string input_hash;
  std::vector<std::string> referenced_files;
};

/// The contents of a .bounds file. `cooked` was made from `scene`. Throws AssetError beyond FlatBuffers' 2 GiB.
std::vector<std::byte> to_bounds_file(const Scene& scene, const Cooked& cooked, const Provenance& provenance = {});

}  // namespace cooker
