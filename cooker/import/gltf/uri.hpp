#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace cooker::gltf {

/// A '%' that starts no escape stands for itself, as it does in browsers. A '+' is never a space.
std::string decode_percent(std::string_view text);

/// The bytes of a data URI, or of the file that a relative one names from `folder`. The names that are looked for are
/// added to `files`, once each. Throws AssetError.
std::string load_uri(std::string_view uri, const std::filesystem::path& folder, uint64_t most_bytes,
                     std::vector<std::string>& files);

}  // namespace cooker::gltf
