#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace cooker {

/// One rule in Make's syntax, which Ninja reads too. Throws AssetError for a path with a line break in it.
std::string depfile_rule(const std::filesystem::path& target, std::span<const std::filesystem::path> dependencies);

}  // namespace cooker
