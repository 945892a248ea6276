#include "output/report.hpp"

#include <fmt/format.h>

namespace cooker {

StatusCounts count_statuses(std::span<const AssetReport> assets) {
  StatusCounts counts{};
  for (const AssetReport& asset : assets) ++counts[static_cast<size_t>(asset.status)];
  return counts;
}

std::string totals_line(std::span<const AssetReport> assets) {
  const StatusCounts counts = count_statuses(assets);
  std::string line;
  for (size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0 || static_cast<Status>(i) != Status::kStale)
      line += fmt::format("{}{} {}", i == 0 ? "" : ", ", counts[i], kStatusWords[i]);
  }
  return line;
}

}  // namespace cooker
