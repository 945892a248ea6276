// Everything that goes to standard error. All of it may be called from any thread.
#pragma once

#include <chrono>
#include <filesystem>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "output/report.hpp"
#include "scene/progress.hpp"

namespace cooker {

void start_logging(bool quiet, bool verbose);
void log_error(std::string_view line);
void log_warning(std::string_view line);
void log_info(std::string_view line);
void log_detail(std::string_view line);

/// An asset's warnings, notes and errors. With `name_cooked`, also a line for each that is cooked.
void log_outcome(const AssetReport& asset, bool name_cooked);

/// Shows how far a command has come with its files: on a terminal in one line that stays below the log, and elsewhere
/// in a plain line every ten seconds that one file takes. There is one at a time.
class Progress {
 public:
  explicit Progress(size_t files = 1);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// What the work on one file reports its stages to. It must not outlive this.
  ProgressListener listen_to(const std::filesystem::path& file);
  void finish(const std::filesystem::path& file);

  /// Whether the line counts finished files, so that the log need not name them.
  bool counts_assets() const;

 private:
  using Clock = std::chrono::steady_clock;

  struct Task {
    std::filesystem::path file;
    std::string stage;
    int percent = 0;
    Clock::time_point logged = Clock::now();
  };

  void update(const std::filesystem::path& file, std::string_view stage, int percent);
  void draw();

  const size_t files_;
  const bool on_terminal_;
  std::mutex mutex_;
  size_t finished_ = 0;
  std::vector<Task> tasks_;  // Oldest first. That one is shown, since it is what the user is waiting for.
};

}  // namespace cooker
