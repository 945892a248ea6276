#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "output/preview.hpp"
#include "pipeline/asset.hpp"

namespace cooker {

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailed = 1;
inline constexpr int kExitUsage = 2;

enum class Command : uint8_t { kCook, kInspect, kDump, kVerify, kPreview };

struct Arguments {
  Command command = Command::kCook;
  Request request;  ///< `verify` and `preview` have one input.
  RunOptions run;
  std::filesystem::path bounds;  ///< The file to inspect, dump or verify.
  std::filesystem::path depfile;
  std::vector<std::filesystem::path> reports;
  PreviewOptions preview;
  std::optional<uint32_t> samples;
  std::vector<std::string> verified_clips;  ///< Patterns. Empty: all.
  int threads = 0;                          ///< Zero: one per core.
  bool print_settings = false;
  bool quiet = false;
  bool verbose = false;
};

/// The arguments, or the exit code once help, the version or a usage error has been printed.
std::variant<Arguments, int> parse_arguments(int argc, const char* const* argv);

}  // namespace cooker
