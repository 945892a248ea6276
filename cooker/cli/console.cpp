#include "cli/console.hpp"

#include <cstdio>

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <uv.h>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

constexpr size_t kBarWidth = 30;

void log_times(const AssetReport& asset) {
  const AssetTimes& t = asset.times;
  spdlog::debug("  import {:.3f} s, meshlets {:.3f} s, bounds {:.3f} s, write {:.3f} s", t.import, t.meshlets, t.bounds,
                t.write);
}

}  // namespace

void start_logging(bool quiet, bool verbose) {
  spdlog::set_default_logger(spdlog::stderr_color_mt("boundsmith"));
  spdlog::set_pattern("%v");
  spdlog::set_level(quiet ? spdlog::level::err : verbose ? spdlog::level::debug : spdlog::level::info);
}

void log_error(std::string_view line) { spdlog::error("error: {}", line); }
void log_warning(std::string_view line) { spdlog::warn("warning: {}", line); }
void log_info(std::string_view line) { spdlog::info("{}", line); }
void log_detail(std::string_view line) { spdlog::debug("{}", line); }

Progress::Progress(size_t total)
    : total_(total), has_bar_(total > 1 && spdlog::get_level() == spdlog::level::info && uv_guess_handle(2) == UV_TTY) {
  draw_bar();
}

void Progress::finish(const AssetReport& asset) {
  ++done_;
  erase_bar();
  // An asset that is up to date has shown its warnings before.
  if (asset.status != Status::kUpToDate || spdlog::should_log(spdlog::level::debug)) {
    for (const std::string& warning : asset.warnings) log_warning(warning);
  }
  if (asset.status == Status::kFailed || asset.status == Status::kStale) log_error(asset.message);
  if (asset.status == Status::kSkipped) spdlog::info("skipped {}", asset.message);
  if (asset.status == Status::kUpToDate) spdlog::debug("up to date {}", printable(asset.input));
  if (asset.status == Status::kCooked && !has_bar_) {
    spdlog::info("cooked {} -> {} ({})", printable(asset.input), printable(asset.output),
                 asset.from_cache ? "from the cache" : fmt::format("{:.2f} s", asset.times.total));
    if (!asset.from_cache) log_times(asset);
  }
  draw_bar();
}

void Progress::draw_bar() const {
  if (!has_bar_) return;
  std::fprintf(stderr, "[%-*s] %zu/%zu", static_cast<int>(kBarWidth),
               std::string(kBarWidth * done_ / total_, '#').c_str(), done_, total_);
}

// With spaces, which needs no escape codes from the terminal.
void Progress::erase_bar() const {
  if (has_bar_) std::fprintf(stderr, "\r%*s\r", static_cast<int>(kBarWidth + 20), "");
}

}  // namespace cooker
