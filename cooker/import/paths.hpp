#pragma once

#include <filesystem>
#include <string>

namespace cooker {

/// With its dot.
std::string lower_case_extension(const std::filesystem::path& path);

/// Models from Windows name other files with backslashes.
std::string with_forward_slashes(std::string path);

}  // namespace cooker
