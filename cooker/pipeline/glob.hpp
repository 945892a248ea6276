#pragma once

#include <string>
#include <string_view>

namespace cooker {

/// `*` is any text and `?` any one character. Everything else stands for itself.
bool matches_name(std::string_view pattern, std::string_view name);

/// For a relative path, in the manner of .gitignore but blind to ASCII case: `**` is any number of folders, a pattern
/// with no slash inside it matches at any depth, and matching a folder matches all that it holds. `\` counts as `/`.
bool matches_path(std::string_view pattern, std::string_view path);

/// The path as a file system that ignores ASCII case sees it.
std::string fold_case(std::string_view path);

}  // namespace cooker
