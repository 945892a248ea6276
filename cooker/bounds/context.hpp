#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "bounds/timeline.hpp"

namespace cooker {

/// What every task of the bounds stage reads.
struct Context {
  const Scene& scene;
  const CookOptions& options;
  Timeline timeline;
  std::vector<uint32_t> depths;  ///< Per node; a root has 1.
  std::vector<bool> is_joint;    ///< Per node.
  std::optional<std::chrono::steady_clock::time_point> deadline;
};

}  // namespace cooker
