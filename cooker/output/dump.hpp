#pragma once

#include <ostream>

#include <boundsmith/asset.hpp>

namespace cooker {

/// Writes the asset as the JSON of docs/file-format.md, with the values that the runtime uses. Null means unbounded.
void dump(const boundsmith::Asset& asset, std::ostream& out);

}  // namespace cooker
