// What a run of `cook` did, asset by asset.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "output/summary.hpp"

namespace cooker {

enum class Status : uint8_t { kCooked, kUpToDate, kSkipped, kFailed, kStale };

inline constexpr std::array<const char*, 5> kStatusKeys = {"cooked", "up_to_date", "skipped", "failed", "stale"};
inline constexpr std::array<const char*, 5> kStatusWords = {"cooked", "up to date", "skipped", "failed", "stale"};

/// Wall-clock seconds.
struct AssetTimes {
  double import = 0, meshlets = 0, bounds = 0, write = 0, total = 0;
};

struct AssetReport {
  std::string input, output;
  Status status = Status::kFailed;
  bool from_cache = false;
  std::string message;  ///< Why it failed, was skipped or is stale.
  std::vector<std::string> warnings;
  std::optional<Summary> summary;
  AssetTimes times;
};

using StatusCounts = std::array<size_t, kStatusKeys.size()>;  ///< By Status.

StatusCounts count_statuses(std::span<const AssetReport> assets);

/// "3 cooked, 1 up to date, 0 skipped, 0 failed", and the stale ones if there are any.
std::string totals_line(std::span<const AssetReport> assets);

std::string json_report(std::span<const AssetReport> assets, std::string_view tool_version, double seconds);

/// One page with no scripts and no outside resources.
std::string html_report(std::span<const AssetReport> assets, std::string_view tool_version);

// Whether a file that starts with these bytes is a report, of any release. A kilobyte is enough.
bool starts_like_json_report(std::string_view start);
bool starts_like_html_report(std::string_view start);

}  // namespace cooker
