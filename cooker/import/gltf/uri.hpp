#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace cooker::gltf {

/// A '%' that starts no escape stands for itself, as it does in browsers. A '+' is never a space.
std::string decode_percent(std::string_view text);

/// The bytes of a data URI, or of the file that a relative one names from `folder`. `on_look` is given each name
/// before that file is looked for. Throws AssetError.
std::string load_uri(std::string_view uri, const std::filesystem::path& folder, uint64_t most_bytes,
                     const std::function<void(const std::string& name)>& on_look);

}  // namespace cooker::gltf
