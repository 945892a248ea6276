#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace cooker {

/// The size of a regular file. Throws AssetError, naming the path, for anything else: a pipe or a device may never end.
uint64_t regular_file_size(const std::filesystem::path& path);

/// When it was last written. The earliest time there is, if it is missing.
std::filesystem::file_time_type time_saved(const std::filesystem::path& path);

/// The contents of a regular file of at most `most_bytes`. Throws AssetError, naming the path.
std::string read_file(const std::filesystem::path& path, uint64_t most_bytes);

/// `read_file` for a model or a part of one, which may be neither empty nor a Git LFS pointer.
std::string read_asset_file(const std::filesystem::path& path, uint64_t most_bytes);

}  // namespace cooker
