#include "pipeline/plan.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "import/import.hpp"
#include "import/paths.hpp"
#include "output/glb_mark.hpp"
#include "pipeline/glob.hpp"
#include "pipeline/input_hash.hpp"
#include "pipeline/named_files.hpp"
#include "pipeline/write_file.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

bool is_folder(const fs::path& path) {
  std::error_code error;
  return fs::is_directory(path, error);
}

bool is_at_or_above(const fs::path& folder, const fs::path& path) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

bool could_be_one_file(const Request& request, const fs::path& path) {
  return request.inputs.size() == 1 && !is_folder(request.inputs[0]) && path.has_filename() && !is_folder(path);
}

class Planner {
 public:
  explicit Planner(const Request& request)
      : request_(request), emit_folder_(real_path(request.emit_gltf)), projects_(request.project) {}

  std::vector<Job> plan() {
    for (const fs::path& input : request_.inputs) {
      if (is_folder(input)) {
        followed_.clear();
        root_ = real_path(input);
        if (root_ == emit_folder_)
          fail("{}: glTF emitted here would be cooked by the next run; give --emit-gltf a folder of its own",
               shown(input));
        walk(input, {}, root_);
        continue;
      }
      Job& job = add(input, input.filename());
      if (output_is_file(request_)) job.output = request_.output;
      if (emitted_gltf_is_file(request_)) job.emit_gltf = request_.emit_gltf;
    }
    refuse_collisions(&Job::output);
    if (!request_.emit_gltf.empty()) refuse_collisions(&Job::emit_gltf);
    std::vector<Job> share;
    for (size_t i = 0; i < jobs_.size(); ++i) {
      if (repeats_.contains(i) || stable_hash(names_[i]) % request_.shard_count != request_.shard) continue;
      find_settings(jobs_[i]);
      share.push_back(std::move(jobs_[i]));
    }
    return share;
  }

 private:
  Job& add(const fs::path& input, const fs::path& relative) {
    names_.push_back(to_utf8(relative));
    return jobs_.emplace_back(
        Job{input, request_.output / fs::path(relative).concat(".bounds"),
            request_.emit_gltf.empty() ? fs::path() : request_.emit_gltf / fs::path(relative).concat(".glb")});
  }

  static bool any_matches(const std::vector<std::string>& patterns, const fs::path& relative) {
    return std::any_of(patterns.begin(), patterns.end(),
                       [&](const std::string& p) { return matches_path(p, to_utf8(relative)); });
  }

  // What earlier runs emitted is no model to cook, but any other model in that folder is one.
  bool was_emitted(const fs::directory_entry& entry, const fs::path& real_folder) const {
    if (emit_folder_.empty() || !is_at_or_above(emit_folder_, real_folder) || is_at_or_above(emit_folder_, root_))
      return false;
    const fs::path& path = entry.path();
    if (path.extension() != ".glb" || !path.stem().has_extension()) return false;  // It would be hero.fbx.glb.
    const std::optional<std::string> bytes = read_if_present(path);
    return bytes && (bytes->empty() || own_glb_kind(*bytes) == GlbKind::kModel);
  }

  // A link is followed once, and never to a folder that the walk is already inside.
  bool should_enter(const fs::directory_entry& entry, const fs::path& parent, const fs::path& real) {
    std::error_code error;
    return !entry.is_symlink(error) || (!is_at_or_above(real, parent) && !is_at_or_above(real, root_) &&
                                        followed_.insert(parent / entry.path().filename()).second);
  }

  void walk(const fs::path& folder, const fs::path& relative, const fs::path& real) {
    std::error_code error;
    std::vector<fs::directory_entry> entries;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error))
      entries.push_back(*entry);
    if (error)
      add(folder, relative).error = fmt::format("{}: cannot list the folder: {}", shown(folder), error.message());
    std::sort(entries.begin(), entries.end());
    for (const fs::directory_entry& entry : entries) {
      const fs::path name = entry.path().filename(), below = relative / name;
      if (to_utf8(name).starts_with('.') || any_matches(request_.exclude, below)) continue;
      if (entry.is_directory(error)) {
        const fs::path real_below = real_path(entry.path());
        if (should_enter(entry, real, real_below)) walk(entry.path(), below, real_below);
      } else if (is_model(name) && (request_.include.empty() || any_matches(request_.include, below)) &&
                 !was_emitted(entry, real)) {
        add(entry.path(), below).in_folder = true;
      }
    }
  }

  void find_settings(Job& job) {
    job.project = projects_.find(job.input);
    job.settings_beside = projects_.names_beside(job.input);
  }

  // A link to a model is another asset if the buffers or the settings beside it are others.
  std::set<fs::path> real_files_of(Job& job) {
    find_settings(job);
    std::set<fs::path> files;
    for (const fs::path& file : files_named_by({&job, 1}, {})) {
      std::error_code error;
      if (fs::exists(file, error)) files.insert(real_path(file));
    }
    return files;
  }

  // Names that differ only in case collide on Windows and macOS, so they are refused everywhere.
  void refuse_collisions(fs::path Job::*output) {
    std::map<std::string, size_t> by_output;
    for (size_t i = 0; i < jobs_.size(); ++i) {
      if (repeats_.contains(i)) continue;
      const auto [first, added] = by_output.emplace(fold_case(to_utf8(real_path(jobs_[i].*output))), i);
      if (added) continue;
      Job &job = jobs_[i], &other = jobs_[first->second];
      if (real_path(job.output) == real_path(other.output) && real_path(job.input) == real_path(other.input) &&
          real_files_of(job) == real_files_of(other)) {
        repeats_.insert(i);
        continue;
      }
      const auto refuse = [&](Job& one, const Job& another) {
        if (!one.error.empty()) return;
        one.error = fmt::format("{}: its output, {}, collides with that of {}", shown(one.input), shown(one.*output),
                                shown(another.input));
      };
      refuse(job, other);
      refuse(other, job);
    }
  }

  const Request& request_;
  const fs::path emit_folder_;
  ProjectFinder projects_;
  fs::path root_;
  std::set<fs::path> followed_;
  std::vector<Job> jobs_;
  std::vector<std::string> names_;  // Per job, its path below its input folder.
  std::set<size_t> repeats_;
};

}  // namespace

bool output_is_file(const Request& request) { return could_be_one_file(request, request.output); }

bool emitted_gltf_is_file(const Request& request) {
  return could_be_one_file(request, request.emit_gltf) && (output_is_file(request) || is_model(request.emit_gltf));
}

std::vector<Job> plan_jobs(const Request& request) { return Planner(request).plan(); }

}  // namespace cooker
