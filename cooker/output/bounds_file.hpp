#pragma once

#include <optional>
#include <string>
#include <vector>

#include <boundsmith/asset.hpp>

#include "cook/cooked.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// See the table of this name in schemas/bounds.fbs.
struct Provenance {
  std::string tool_version;
  std::string input_hash;
  std::vector<std::string> referenced_files;
  std::vector<std::string> warnings;
  std::string settings;
};

/// `boundsmith::fingerprint` of the primitive.
uint64_t fingerprint_of(const Primitive& primitive);

/// The contents of a .bounds file. `cooked` was made from `scene`. Throws AssetError beyond FlatBuffers' 2 GiB.
std::string to_bounds_file(const Scene& scene, const Cooked& cooked, const Provenance& provenance = {});

/// The runtime's view of a file's contents, which must outlive it. Throws AssetError, starting with `name`.
boundsmith::Asset open_bounds(std::string_view bytes, std::string_view name);

/// Whether a file that loads has a checksum that its bytes do not match.
bool fails_checksum(std::string_view bytes);

/// Nothing unless the contents are a .bounds file, and every byte is as the cooker wrote it.
std::optional<Provenance> intact_provenance(std::string_view bytes);

}  // namespace cooker
