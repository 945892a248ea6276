#include <iostream>

#include <tbb/task_arena.h>

#include "bounds/clip/kernels.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "import/read_file.hpp"
#include "pipeline/batch.hpp"
#include "pipeline/depfile.hpp"
#include "pipeline/glob.hpp"
#include "pipeline/input_hash.hpp"
#include "pipeline/write_file.hpp"
#include "scene/stopwatch.hpp"

namespace cooker {
namespace {

void print_settings(std::span<const Job> jobs, const RunOptions& options) {
  for (const Job& job : jobs) {
    regular_file_size(job.input);  // It throws if there is no such file.
    const Settings settings = settings_for(job.input, job.project.get(), options.flags);
    std::cout << (&job == jobs.data() ? "# " : "\n# ") << shown(job.input) << '\n' << to_toml(settings);
  }
}

void write_depfile(const std::filesystem::path& path, std::span<const Job> jobs, std::span<const Outcome> outcomes) {
  std::string rules;
  for (size_t i = 0; i < jobs.size(); ++i) {
    if (!outcomes[i].dependencies.empty()) rules += depfile_rule(jobs[i].output, outcomes[i].dependencies);
  }
  if (!rules.empty()) update_file(path, rules);
}

}  // namespace

int cook_command(const Arguments& arguments) {
  Stopwatch watch;
  const std::vector<Job> jobs = plan_jobs(arguments.request);
  RunOptions options = arguments.run;
  options.summarise = !arguments.reports.empty();
  if (arguments.print_settings) {
    print_settings(jobs, options);
    return kExitDone;
  }
  if (jobs.empty() && arguments.request.shard_count == 1) log_warning("no models were found");
  log_detail(fmt::format("{} threads, {} kernels", tbb::this_task_arena::max_concurrency(), simd_target_name()));

  std::vector<Outcome> outcomes;
  {
    Progress progress(jobs.size());
    outcomes = run_jobs(jobs, options, [&](const AssetReport& asset) { progress.finish(asset); });
  }
  std::vector<AssetReport> assets;
  for (Outcome& outcome : outcomes) {
    assets.push_back(std::move(outcome.report));
    refuse_overwriting(arguments.depfile, outcome.dependencies);
    for (const std::filesystem::path& report : arguments.reports) refuse_overwriting(report, outcome.dependencies);
  }
  if (!arguments.depfile.empty() && !options.check) write_depfile(arguments.depfile, jobs, outcomes);
  const double seconds = watch.lap();
  for (const std::filesystem::path& path : arguments.reports) {
    const std::string extension = fold_case(to_utf8(path.extension()));
    write_file(path, extension == ".html" || extension == ".htm" ? html_report(assets, tool_version())
                                                                 : json_report(assets, tool_version(), seconds));
  }

  const auto counts = count_statuses(assets);
  const bool failed = counts[static_cast<size_t>(Status::kFailed)] + counts[static_cast<size_t>(Status::kStale)] > 0;
  // One named file has had its one line, unless it was up to date.
  if (jobs.size() != 1 || jobs[0].in_folder || assets[0].status == Status::kUpToDate) log_info(totals_line(assets));
  return failed ? kExitFailed : kExitDone;
}

}  // namespace cooker
