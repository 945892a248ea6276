// What a job would read, found without importing anything, so that it is known for assets that fail or are yet to run.
#pragma once

#include "pipeline/plan.hpp"

namespace cooker {

/// Of every job: its model, settings files and animation files, and the buffers, images and material libraries that
/// those name. A file that is missing or broken names as much as can be made out.
std::vector<std::filesystem::path> files_named_by(std::span<const Job> jobs, std::span<const Assignment> flags);

}  // namespace cooker
