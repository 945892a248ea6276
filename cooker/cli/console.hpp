// Everything that goes to standard error.
#pragma once

#include <string_view>

#include "output/report.hpp"

namespace cooker {

void start_logging(bool quiet, bool verbose);
void log_error(std::string_view line);
void log_warning(std::string_view line);
void log_info(std::string_view line);
void log_detail(std::string_view line);

/// Logs assets as they finish: a progress bar on a terminal, and plain lines elsewhere.
class Progress {
 public:
  explicit Progress(size_t total);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase_bar(); }

  void finish(const AssetReport& asset);

 private:
  void draw_bar() const;
  void erase_bar() const;

  size_t total_, done_ = 0;
  bool has_bar_;
};

}  // namespace cooker
