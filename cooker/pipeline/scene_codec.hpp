// Carries an import from a child process to its parent. Both are one executable, so this is no file format.
#pragma once

#include <string>
#include <string_view>

#include "import/imported.hpp"

namespace cooker {

std::string encode(const Imported& imported);

/// Throws AssetError if the bytes end early.
Imported decode(std::string_view bytes);

}  // namespace cooker
