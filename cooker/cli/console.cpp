#include "cli/console.hpp"

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <memory>

#include <fmt/format.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <uv.h>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

// In columns. The whole line must fit in 80, since one that wraps cannot be erased.
constexpr size_t kBarWidth = 20, kNameWidth = 26;
constexpr std::chrono::seconds kLogInterval(10);

// The share of an asset's triangles that its double-sided flags must keep from being culled to be worth a note.
constexpr double kNotableYield = 0.03;

// The line at the foot of the terminal, which each line of the log goes above.
struct StatusLine {
  std::mutex mutex;
  std::string text;
} status_line;

// A character outside ASCII is taken as two columns, as the widest are.
size_t most_columns(std::string_view text) {
  size_t columns = 0;
  for (const char c : text) columns += (c & 0x80) == 0 ? 1 : (c & 0xC0) == 0xC0 ? 2 : 0;
  return columns;
}

// With spaces, which needs no escape codes from the terminal.
std::string erasure_of(std::string_view text) {
  return text.empty() ? "" : fmt::format("\r{:{}}\r", "", most_columns(text));
}

void set_status(std::string text) {
  const std::lock_guard lock(status_line.mutex);
  if (text == status_line.text) return;
  std::fputs((erasure_of(status_line.text) + text).c_str(), stderr);
  status_line.text = std::move(text);
}

void log_line(spdlog::level::level_enum level, std::string_view prefix, std::string_view line) {
  if (!spdlog::should_log(level)) return;
  const std::lock_guard lock(status_line.mutex);
  std::fputs(erasure_of(status_line.text).c_str(), stderr);
  spdlog::log(level, "{}{}", prefix, line);
  std::fputs(status_line.text.c_str(), stderr);
}

std::string short_name(const std::filesystem::path& file) {
  std::string name = shown(file.filename());
  if (most_columns(name) <= kNameWidth) return name;
  while (most_columns(name) > kNameWidth - 3 || (name[0] & 0xC0) == 0x80) name.erase(0, 1);
  return "..." + name;
}

// A stage that cannot tell how far it is stays at zero.
std::string stage_text(std::string_view stage, int percent) {
  return percent == 0 ? std::string(stage) : fmt::format("{} {}%", stage, percent);
}

void note_double_sided(const AssetReport& asset, const Summary& summary) {
  const double forgone = summary.single_sided_yield - summary.backface_yield;
  if (forgone <= kNotableYield) return;
  log_info(
      fmt::format("note: {}: double-sided materials keep cones from culling {:.0f}% of its triangles; if their back "
                  "faces are never seen, name them with --single-sided NAME... ('*' for all)",
                  printable(asset.input), 100 * forgone));
}

void log_cooked(const AssetReport& asset) {
  const AssetTimes& t = asset.times;
  log_info(fmt::format("cooked {} -> {} ({})", printable(asset.input), printable(asset.output),
                       asset.from_cache ? "from the cache" : fmt::format("{:.2f} s", t.total)));
  if (asset.from_cache) return;
  log_detail(fmt::format("  import {:.3f} s, meshlets {:.3f} s, bounds {:.3f} s, write {:.3f} s", t.import, t.meshlets,
                         t.bounds, t.write));
}

}  // namespace

void start_logging(bool quiet, bool verbose) {
  spdlog::set_default_logger(spdlog::stderr_color_mt("boundsmith"));
  spdlog::set_pattern("%v");
  spdlog::set_level(quiet ? spdlog::level::err : verbose ? spdlog::level::debug : spdlog::level::info);
}

void log_error(std::string_view line) { log_line(spdlog::level::err, "error: ", line); }
void log_warning(std::string_view line) { log_line(spdlog::level::warn, "warning: ", line); }
void log_info(std::string_view line) { log_line(spdlog::level::info, "", line); }
void log_detail(std::string_view line) { log_line(spdlog::level::debug, "", line); }

void log_outcome(const AssetReport& asset, bool name_cooked) {
  // An asset that is up to date has shown its warnings before.
  if (asset.status != Status::kUpToDate || spdlog::should_log(spdlog::level::debug)) {
    for (const std::string& warning : asset.warnings) log_warning(warning);
  }
  if (asset.status == Status::kFailed || asset.status == Status::kStale) log_error(asset.message);
  if (asset.status == Status::kSkipped) log_info("skipped " + asset.message);
  if (asset.status == Status::kUpToDate) log_detail("up to date " + printable(asset.input));
  if (asset.status != Status::kCooked) return;
  if (name_cooked) log_cooked(asset);
  if (asset.summary) note_double_sided(asset, *asset.summary);
}

Progress::Progress(size_t files)
    : files_(files), on_terminal_(spdlog::should_log(spdlog::level::info) && uv_guess_handle(2) == UV_TTY) {
  draw();
}

Progress::~Progress() { set_status(""); }

ProgressListener Progress::listen_to(const std::filesystem::path& file) {
  if (!spdlog::should_log(spdlog::level::info)) return [](std::string_view /*stage*/, double /*done*/) {};
  const auto latest = std::make_shared<std::atomic<int>>(0);
  return [this, file, latest](std::string_view stage, double done) {
    // Nearly every call brings no news, and leaves without taking the lock. Each stage starts at exactly zero.
    const int percent = static_cast<int>(100 * done);
    if (latest->exchange(percent) != percent || done == 0) update(file, stage, percent);
  };
}

void Progress::finish(const std::filesystem::path& file) {
  const std::lock_guard lock(mutex_);
  std::erase_if(tasks_, [&](const Task& task) { return task.file == file; });
  ++finished_;
  draw();
}

bool Progress::counts_assets() const { return on_terminal_ && files_ > 1 && !spdlog::should_log(spdlog::level::debug); }

void Progress::update(const std::filesystem::path& file, std::string_view stage, int percent) {
  const std::lock_guard lock(mutex_);
  auto task = std::find_if(tasks_.begin(), tasks_.end(), [&](const Task& other) { return other.file == file; });
  if (task == tasks_.end()) task = tasks_.insert(task, Task{file});
  // Threads report out of order.
  task->percent = task->stage == stage ? std::max(task->percent, percent) : percent;
  task->stage = stage;
  draw();
  if (!on_terminal_ && Clock::now() - task->logged >= kLogInterval) {
    task->logged = Clock::now();
    log_info(fmt::format("{}: {}", shown(file), stage_text(stage, task->percent)));
  }
}

void Progress::draw() {
  if (!on_terminal_) return;
  if (files_ <= 1 && tasks_.empty()) return set_status("");
  // The bar is of the files if there are several, and otherwise of the one file's stage.
  const size_t filled =
      files_ > 1 ? kBarWidth * finished_ / files_ : kBarWidth * static_cast<size_t>(tasks_[0].percent) / 100;
  std::string text = fmt::format("[{:{}}]", std::string(filled, '#'), kBarWidth);
  if (files_ > 1) text += fmt::format(" {}/{}", finished_, files_);
  if (!tasks_.empty())
    text += fmt::format(" {}: {}", short_name(tasks_[0].file), stage_text(tasks_[0].stage, tasks_[0].percent));
  set_status(std::move(text));
}

}  // namespace cooker
