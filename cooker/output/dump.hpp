#pragma once

#include <ostream>

#include <boundsmith/asset.hpp>

namespace cooker {

/// Writes everything in the asset as JSON, with the values that the runtime uses. Null means unbounded.
void dump(const boundsmith::Asset& asset, std::ostream& out);

}  // namespace cooker
