#pragma once

#include <string_view>

#include "scene/diagnostics.hpp"
#include "scene/limits.hpp"

namespace cooker::fbx {

/// Counts the numbers that a file makes the reader hold or compute. A small file can inflate a large array, or use
/// one object many times, so each step spends before it allocates.
class Budget {
 public:
  explicit Budget(const Limits& given) : limits(given) {}

  void spend(std::string_view place, uint64_t numbers) {
    if (numbers > limits.numbers - spent_)
      fail("{}: the file's data comes to more than the limit of {} numbers", place, limits.numbers);
    spent_ += numbers;
  }

  const Limits limits;

 private:
  uint64_t spent_ = 0;
};

}  // namespace cooker::fbx
