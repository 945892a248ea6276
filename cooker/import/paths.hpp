#pragma once

#include <filesystem>
#include <string>

namespace cooker {

/// With its dot.
std::string lower_case_extension(const std::filesystem::path& path);

/// Absolute, without a closing slash, and through every link, even one to a file that is not there yet. Empty stays
/// empty.
std::filesystem::path real_path(const std::filesystem::path& path);

/// Where a chain of links ends, whether or not a file is there yet. It is still a link if they go round in a loop.
std::filesystem::path end_of_links(const std::filesystem::path& path);

/// Models from Windows name other files with backslashes.
std::string with_forward_slashes(std::string path);

}  // namespace cooker
