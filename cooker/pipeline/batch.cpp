#include "pipeline/batch.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "pipeline/named_files.hpp"
#include "pipeline/write_file.hpp"

namespace cooker {

namespace fs = std::filesystem;

Outputs outputs_for(std::span<const Job> jobs, const RunOptions& options) {
  std::vector<fs::path> targets;
  targets.reserve(jobs.size());
  for (const Job& job : jobs) targets.push_back(job.output);
  return Outputs([jobs, &options] { return files_named_by(jobs, options.flags); }, std::move(targets));
}

std::set<fs::path> output_folders(std::span<const Job> jobs) {
  std::set<fs::path> folders;
  for (const Job& job : jobs) {
    folders.insert(job.output.parent_path());
    if (!job.emit_gltf.empty()) folders.insert(job.emit_gltf.parent_path());
  }
  return folders;
}

// Each thread takes one asset at a time, the largest first. One that finds none left helps with the others' loops.
std::vector<Outcome> run_jobs(std::span<const Job> jobs, const RunOptions& options, Outputs& outputs,
                              const BatchListener& listener) {
  std::vector<std::pair<uintmax_t, size_t>> by_size;
  for (const Job& job : jobs) {
    std::error_code ignored;
    by_size.emplace_back(fs::file_size(job.input, ignored), by_size.size());
  }
  std::stable_sort(by_size.begin(), by_size.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  if (!options.check) {
    for (const fs::path& folder : output_folders(jobs)) remove_abandoned_files(folder);
  }

  std::vector<Outcome> outcomes(jobs.size());
  std::atomic<size_t> next = 0;
  std::mutex reporting;
  tbb::parallel_for(0, tbb::this_task_arena::max_concurrency(), [&](int /*thread*/) {
    for (size_t turn = next++; turn < jobs.size(); turn = next++) {
      const size_t i = by_size[turn].second;
      const ProgressListener progress = listener.on_start ? listener.on_start(jobs[i]) : nullptr;
      // Isolated, so that a thread that waits within one asset does not start, and hold in memory, another.
      tbb::this_task_arena::isolate([&] { outcomes[i] = run_job(jobs[i], options, outputs, progress); });
      const std::lock_guard lock(reporting);
      if (listener.on_done) listener.on_done(outcomes[i].report);
    }
  });
  return outcomes;
}

}  // namespace cooker
