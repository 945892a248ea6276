#pragma once

#include <chrono>
#include <optional>

#include "bounds/options.hpp"
#include "motion/animated_scene.hpp"

namespace cooker {

/// What every task of the bounds stage reads.
struct CookInputs : AnimatedScene {
  const CookOptions& options;
  std::optional<std::chrono::steady_clock::time_point> deadline;  ///< When refining stops.
};

}  // namespace cooker
