#include <algorithm>
#include <iostream>
#include <set>

#include <fmt/format.h>
#include <tbb/task_arena.h>

#include "bounds/clip/kernels.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "import/paths.hpp"
#include "import/read_file.hpp"
#include "pipeline/batch.hpp"
#include "pipeline/depfile.hpp"
#include "pipeline/input_hash.hpp"
#include "pipeline/write_file.hpp"
#include "scene/stopwatch.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

void print_settings(std::span<const Job> jobs, const RunOptions& options) {
  for (const Job& job : jobs) {
    regular_file_size(job.input);  // It throws if there is no such file.
    const Settings settings = settings_for(job.input, job.project.get(), options.flags, *job.settings_beside);
    std::cout << (&job == jobs.data() ? "# " : "\n# ") << shown(job.input) << '\n' << to_toml(settings);
  }
}

std::vector<fs::path> folders_written(const Arguments& arguments, std::span<const Job> jobs) {
  std::set<fs::path> folders = output_folders(jobs);
  folders.insert(arguments.depfile.parent_path());
  for (const fs::path& report : arguments.reports) folders.insert(report.parent_path());
  return {folders.begin(), folders.end()};
}

std::vector<DepfileRule> depfile_rules(const Arguments& arguments, std::span<const Job> jobs,
                                       std::span<const Outcome> outcomes) {
  const std::vector<fs::path> written = folders_written(arguments, jobs);
  std::vector<DepfileRule> rules;
  for (size_t i = 0; i < jobs.size(); ++i) {
    if (outcomes[i].dependencies.empty()) continue;
    std::set<fs::path> watched;
    for (const fs::path& missing : outcomes[i].missing) watched.insert(folder_to_watch(missing, written));
    watched.erase(fs::path());
    DepfileRule& rule = rules.emplace_back(DepfileRule{jobs[i].output, outcomes[i].dependencies});
    rule.dependencies.insert(rule.dependencies.end(), watched.begin(), watched.end());
  }
  return rules;
}

void write_depfile(const fs::path& path, std::span<const DepfileRule> rules, Outputs& outputs) {
  if (rules.empty()) return;
  const std::string text = to_depfile(rules);
  const bool read_by_cmake = std::find(path.begin(), path.end(), "CMakeFiles") != path.end();
  for (const std::string& warning : depfile_warnings(rules, read_by_cmake)) log_warning(warning);
  // Make starts over whenever a file that it includes is written.
  if (read_if_present(path) != text) outputs.write(path, OutputKind::kDepfile, text);
}

void write_report(const fs::path& path, std::span<const AssetReport> assets, double seconds, Outputs& outputs) {
  const std::string extension = lower_case_extension(path);
  const bool page = extension == ".html" || extension == ".htm";
  outputs.write(path, OutputKind::kReport,
                page ? html_report(assets, tool_version()) : json_report(assets, tool_version(), seconds));
}

std::vector<Outcome> run_with_progress(std::span<const Job> jobs, const RunOptions& options, Outputs& outputs) {
  Progress progress(jobs.size());
  return run_jobs(jobs, options, outputs,
                  {.on_start = [&](const Job& job) { return progress.listen_to(job.input); },
                   .on_done =
                       [&](const AssetReport& asset) {
                         progress.finish(to_path(asset.input));
                         log_outcome(asset, !progress.counts_assets());
                       }});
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

  Outputs outputs = outputs_for(jobs, options);
  const bool with_depfile = !arguments.depfile.empty() && !options.check;
  if (with_depfile) outputs.check(arguments.depfile, OutputKind::kDepfile);
  for (const fs::path& report : arguments.reports) outputs.check(report, OutputKind::kReport);

  std::vector<Outcome> outcomes = run_with_progress(jobs, options, outputs);
  // A failed asset has no rule. Without its old one, a build tool would take its old output to be up to date.
  const auto has_failed = [](const Outcome& outcome) { return outcome.report.status == Status::kFailed; };
  const bool keeps_old_rules = with_depfile && std::any_of(outcomes.begin(), outcomes.end(), has_failed) &&
                               !read_start(arguments.depfile, 1).empty();
  if (with_depfile && !keeps_old_rules)
    write_depfile(arguments.depfile, depfile_rules(arguments, jobs, outcomes), outputs);
  std::vector<AssetReport> assets;
  assets.reserve(outcomes.size());
  for (Outcome& outcome : outcomes) assets.push_back(std::move(outcome.report));
  const double seconds = watch.lap();
  for (const fs::path& report : arguments.reports) write_report(report, assets, seconds, outputs);

  const auto counts = count_statuses(assets);
  const bool failed = counts[static_cast<size_t>(Status::kFailed)] + counts[static_cast<size_t>(Status::kStale)] > 0;
  // One named file has had its one line, unless it was up to date.
  if (jobs.size() != 1 || jobs[0].in_folder || assets[0].status == Status::kUpToDate) log_info(totals_line(assets));
  return failed ? kExitFailed : kExitDone;
}

}  // namespace cooker
