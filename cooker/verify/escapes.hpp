#pragma once

#include <cstdint>
#include <mutex>
#include <set>
#include <string>
#include <tuple>
#include <vector>

namespace cooker {

/// Counts escapes from any thread, and keeps the first few in an order that does not depend on the threads.
class Escapes {
 public:
  static constexpr size_t kMostShown = 10;

  /// Starts the next series of poses. Not while other threads add.
  void next_series() { ++series_; }

  /// `pose` is the number of the pose within its series.
  void add(size_t pose, std::string text) {
    const std::scoped_lock lock(mutex_);
    ++count_;
    first_.emplace(series_, pose, std::move(text));
    if (first_.size() > kMostShown) first_.erase(std::prev(first_.end()));
  }

  uint64_t count() const { return count_; }

  std::vector<std::string> first() const {
    std::vector<std::string> texts;
    texts.reserve(first_.size());
    for (const auto& [series, pose, text] : first_) texts.push_back(text);
    return texts;
  }

 private:
  std::mutex mutex_;
  size_t series_ = 0;
  uint64_t count_ = 0;
  std::set<std::tuple<size_t, size_t, std::string>> first_;
};

}  // namespace cooker
