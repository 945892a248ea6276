// How a long task says how far it has come.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <string_view>

namespace cooker {

/// Hears a stage's name and the share of it that is done, 0 to 1. It is called often, from any thread. It may be empty.
using ProgressListener = std::function<void(std::string_view stage, double done)>;

/// Counts one stage's work, in any unit, for a listener that must outlive it.
class StageProgress {
 public:
  StageProgress(const ProgressListener& listener, std::string_view stage, uint64_t total)
      : listener_(listener), stage_(stage), total_(static_cast<double>(std::max<uint64_t>(total, 1))) {
    advance(0);
  }

  /// Safe to call from several threads at once.
  void advance(uint64_t work) {
    if (listener_) listener_(stage_, std::min(static_cast<double>(done_ += work) / total_, 1.0));
  }

 private:
  const ProgressListener& listener_;
  std::string_view stage_;
  double total_;
  std::atomic<uint64_t> done_ = 0;
};

}  // namespace cooker
