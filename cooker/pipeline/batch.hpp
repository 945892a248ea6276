#pragma once

#include <functional>

#include "pipeline/asset.hpp"

namespace cooker {

/// Runs the jobs on the threads of the caller's oneTBB arena. `on_done` is called for each, one call at a time.
/// The outcomes are in the jobs' order.
std::vector<Outcome> run_jobs(std::span<const Job> jobs, const RunOptions& options,
                              const std::function<void(const AssetReport&)>& on_done);

}  // namespace cooker
