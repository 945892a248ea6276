#pragma once

#include "import/gltf/buffers.hpp"
#include "import/gltf/value.hpp"
#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker::gltf {

/// What each part of the reader works from.
struct Document {
  /// The position that `reference` gives in one of the root's lists, such as "nodes"; kNone if it is absent.
  uint32_t index(const Value& reference, std::string_view list) const { return reference.index_into(root[list], list); }

  Value root;
  Buffers& buffers;
  const Limits& limits;
  Occurrences& unused_faults;  ///< Faults in data that the bounds do not use, which was left out.
};

/// Runs `read`, which reads only what the bounds do not use, and returns whether it found no fault.
template <typename Read>
bool read_optional(const Document& document, Read read) {
  try {
    read();
    return true;
  } catch (const AssetError& error) {
    document.unused_faults.add(error.what());
    return false;
  }
}

}  // namespace cooker::gltf
