#include "pipeline/outputs.hpp"

#include <algorithm>
#include <array>

#include "output/glb_mark.hpp"
#include "output/report.hpp"
#include "pipeline/depfile.hpp"
#include "pipeline/no_mesh.hpp"
#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

// By OutputKind.
constexpr std::array<const char*, 7> kKindNames = {"a .bounds file", "an emitted model", "a preview",    "a report",
                                                   "a depfile",      "a note",           "a cache entry"};

// Enough of a file to hold the signature of any kind that has one at a fixed place.
constexpr size_t kSignatureBytes = 1024;

// By the identifier that schemas/bounds.fbs gives it, which a damaged file keeps. The offset before that is small, so
// it has a zero byte, which no text does.
bool is_bounds_file(const fs::path& path) {
  const std::string start = read_start(path, 8);
  return start.size() == 8 && start.ends_with("BNDS") && start.find('\0') != start.npos;
}

bool is_standard_stream(const fs::path& path) {
  std::error_code error;
  return fs::equivalent(path, "/dev/stdout", error) || fs::equivalent(path, "/dev/stderr", error);
}

// A hand-written Makefile can have the very layout of our depfiles, but its targets are not all .bounds files.
bool is_own_depfile(const fs::path& path, std::span<const fs::path> targets_of_this_run) {
  const std::vector<fs::path> targets = depfile_targets(read_if_present(path).value_or(""));
  return !targets.empty() && std::all_of(targets.begin(), targets.end(), [&](const fs::path& target) {
    return target.extension() == ".bounds" || is_bounds_file(target) ||
           std::find(targets_of_this_run.begin(), targets_of_this_run.end(), target) != targets_of_this_run.end();
  });
}

}  // namespace

Outputs::Outputs(std::function<Paths()> find_inputs, Paths depfile_targets)
    : find_inputs_(std::move(find_inputs)), depfile_targets_(std::move(depfile_targets)) {}

void Outputs::add_inputs(std::span<const fs::path> inputs) {
  const std::lock_guard lock(mutex_);
  unsorted_inputs_.insert(unsorted_inputs_.end(), inputs.begin(), inputs.end());
}

void Outputs::check(const fs::path& path, OutputKind kind) {
  std::error_code error;
  const uintmax_t size = fs::file_size(path, error);
  if (error) return;  // There is nothing to lose, or it is no regular file, which PendingFile refuses.
  if (is_input(path, size)) fail("{}: it is an input, and writing there would destroy it", shown(path));
  if (size == 0) return;
  if (is_standard_stream(path))
    fail("{}: it is this run's log, which holds other text; name another output", shown(path));
  if (is_own(path, kind)) return;
  fail("{}: it is not {} as Boundsmith wrote it, so it is not replaced; name another output, or remove it", shown(path),
       kKindNames[static_cast<size_t>(kind)]);
}

PendingFile Outputs::prepare(const fs::path& path, OutputKind kind, std::string_view bytes) {
  // The rule comes second, since only once its folders exist is it certain which file a path names.
  PendingFile file(path, bytes);
  check(path, kind);
  return file;
}

void Outputs::write(const fs::path& path, OutputKind kind, std::string_view bytes) {
  prepare(path, kind, bytes).commit();
}

void Outputs::remove(const fs::path& path, OutputKind kind) {
  std::error_code error;
  const uintmax_t size = fs::file_size(path, error);
  if (!error && !is_input(path, size) && is_own(path, kind)) fs::remove(path, error);
}

bool Outputs::is_input(const fs::path& path, uintmax_t size) {
  const std::lock_guard lock(mutex_);
  if (find_inputs_) {
    const Paths found = find_inputs_();
    unsorted_inputs_.insert(unsorted_inputs_.end(), found.begin(), found.end());
    find_inputs_ = nullptr;
  }
  std::error_code error;
  for (const fs::path& input : unsorted_inputs_) {
    const uintmax_t input_size = fs::file_size(input, error);
    if (!error) inputs_by_size_[input_size].insert(input);
  }
  unsorted_inputs_.clear();
  const std::set<fs::path>& candidates = inputs_by_size_[size];
  return std::any_of(candidates.begin(), candidates.end(),
                     [&](const fs::path& input) { return fs::equivalent(path, input, error); });
}

bool Outputs::is_own(const fs::path& path, OutputKind kind) const {
  std::error_code error;
  switch (kind) {
    case OutputKind::kBounds:
      return is_bounds_file(path);
    case OutputKind::kEmittedGltf:
      return own_glb_kind(read_if_present(path).value_or("")) == GlbKind::kModel;
    case OutputKind::kPreview:
      return own_glb_kind(read_if_present(path).value_or("")) == GlbKind::kPreview;
    case OutputKind::kReport: {
      const std::string start = read_start(path, kSignatureBytes);
      return starts_like_json_report(start) || starts_like_html_report(start);
    }
    case OutputKind::kDepfile:
      return is_own_depfile(path, depfile_targets_);
    case OutputKind::kNoMeshNote:
      return read_start(path, kSignatureBytes).starts_with(kNoMeshSignature);
    case OutputKind::kCacheEntry:
      // Its name is a 128-bit hash of ours, which no damage changes. What a link leads to has some other name.
      return !fs::is_symlink(path, error) || is_bounds_file(path);
  }
  return false;
}

}  // namespace cooker
