// The one rule for all that a run writes. No input of the run is ever replaced, and no other file either, unless it is
// empty or is Boundsmith's own output of the same kind, from any release. No flag lifts it.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <span>
#include <vector>

#include "pipeline/write_file.hpp"

namespace cooker {

enum class OutputKind : uint8_t { kBounds, kEmittedGltf, kPreview, kReport, kDepfile, kNoMeshNote, kCacheEntry };

/// What all the jobs of a run write through, from any thread. A refusal throws AssetError, as a failed write does.
class Outputs {
 public:
  using Paths = std::vector<std::filesystem::path>;

  /// `find_inputs` lists what is known of the run's inputs before any is imported. It is called at most once, and only
  /// when a file is in the way. `depfile_targets` are the outputs that this run's depfile would have rules for.
  explicit Outputs(std::function<Paths()> find_inputs, Paths depfile_targets = {});

  /// For the inputs that only an import brings to light.
  void add_inputs(std::span<const std::filesystem::path> inputs);

  /// Applies the rule and writes nothing, so that most refusals can come before the work.
  void check(const std::filesystem::path& path, OutputKind kind);

  PendingFile prepare(const std::filesystem::path& path, OutputKind kind, std::string_view bytes);
  void write(const std::filesystem::path& path, OutputKind kind, std::string_view bytes);
  /// Does nothing where the rule would refuse.
  void remove(const std::filesystem::path& path, OutputKind kind);

 private:
  bool is_input(const std::filesystem::path& path, uintmax_t size);
  bool is_own(const std::filesystem::path& path, OutputKind kind) const;

  std::function<Paths()> find_inputs_;  // Empty once it has been called.
  const Paths depfile_targets_;
  std::mutex mutex_;
  Paths unsorted_inputs_;
  // Two names can be one file, by a link or by case. Each pair costs a system call, so only equal sizes are tried.
  std::map<uintmax_t, std::set<std::filesystem::path>> inputs_by_size_;
};

}  // namespace cooker
