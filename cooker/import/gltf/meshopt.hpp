// EXT_meshopt_compression and KHR_meshopt_compression. `how` is either extension's object in a buffer view, and
// `source` the compressed bytes that it names.
#pragma once

#include <string>
#include <string_view>

#include "import/gltf/value.hpp"

namespace cooker::gltf {

/// False for the parts of KHR_meshopt_compression that are newer than the linked meshoptimizer.
bool can_decompress(const Value& how, std::string_view source);

/// The size of the result, in bytes. Throws AssetError if the source is too short to hold it.
uint64_t decompressed_size(const Value& how, std::string_view source);

std::string decompress(const Value& how, std::string_view source);

}  // namespace cooker::gltf
