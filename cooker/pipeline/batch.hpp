#pragma once

#include <functional>
#include <set>

#include "pipeline/asset.hpp"

namespace cooker {

/// Both are optional.
struct BatchListener {
  std::function<ProgressListener(const Job&)> on_start;  ///< Gives the listener for that job. Called from any thread.
  std::function<void(const AssetReport&)> on_done;       ///< Called for each job, one call at a time.
};

/// What these jobs write through. They and the options must outlive it.
Outputs outputs_for(std::span<const Job> jobs, const RunOptions& options);

/// Those that hold the jobs' bounds and emitted glTF.
std::set<std::filesystem::path> output_folders(std::span<const Job> jobs);

/// Runs the jobs on the threads of the caller's oneTBB arena. The outcomes are in the jobs' order.
std::vector<Outcome> run_jobs(std::span<const Job> jobs, const RunOptions& options, Outputs& outputs,
                              const BatchListener& listener = {});

}  // namespace cooker
