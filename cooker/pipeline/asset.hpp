// Brings one asset's output up to date.
#pragma once

#include "output/report.hpp"
#include "pipeline/child_import.hpp"
#include "pipeline/outputs.hpp"
#include "pipeline/plan.hpp"
#include "scene/progress.hpp"

namespace cooker {

struct RunOptions {
  std::vector<Assignment> flags;
  Isolation isolation;
  std::filesystem::path cache;  ///< Optional.
  bool force = false;           ///< Cook, whatever the output and the cache hold.
  bool check = false;           ///< Write nothing; only find out what is stale.
  bool embed_boxes = false;     ///< In the emitted glTF.
  bool warnings_as_errors = false;
  bool summarise = false;  ///< Fill in AssetReport::summary for assets that are up to date too.
};

struct Outcome {
  AssetReport report;
  std::vector<std::filesystem::path> dependencies;  ///< Of an asset that has an output.
  std::vector<std::filesystem::path> missing;       ///< What it looked for and did not find.
};

/// Never throws: a failure is an outcome, and leaves any earlier output as it was.
Outcome run_job(const Job& job, const RunOptions& options, Outputs& outputs, const ProgressListener& listener = {});

}  // namespace cooker
