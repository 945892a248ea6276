#pragma once

#include <functional>
#include <string>

#include <gtest/gtest.h>

#include "scene/diagnostics.hpp"

namespace cooker {

inline testing::AssertionResult mentions(const std::string& text, std::string_view part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess() << text;
  return testing::AssertionFailure() << "\"" << part << "\" is not in: " << text;
}

/// What the AssetError that `run` throws says, or "no error".
inline std::string error_of(const std::function<void()>& run) {
  try {
    run();
  } catch (const AssetError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace cooker
