#pragma once

#include <string>

#include <boundsmith/asset.hpp>

namespace cooker {

/// A summary for people. Its wording may change: programs should read `dump`.
std::string inspect(const boundsmith::Asset& asset);

}  // namespace cooker
