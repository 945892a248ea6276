#include "pipeline/asset.hpp"

#include <fmt/format.h>

#include "cook/cook.hpp"
#include "import/read_file.hpp"
#include "pipeline/cache.hpp"
#include "pipeline/emit.hpp"
#include "pipeline/load.hpp"
#include "pipeline/no_mesh.hpp"
#include "pipeline/resolve.hpp"
#include "pipeline/shortage.hpp"
#include "scene/stopwatch.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_as_changed(const fs::path& path) {
  fail("{}: it changed while it was being read; cook again", shown(path));
}

class AssetRun {
 public:
  AssetRun(const Job& job, const RunOptions& options, Outputs& outputs, const ProgressListener& listener,
           Outcome& outcome)
      : job_(job),
        options_(options),
        outputs_(outputs),
        listener_(listener),
        outcome_(outcome),
        report_(outcome.report),
        settings_(settings_for(job.input, job.project.get(), options.flags, *job.settings_beside)),
        inputs_(inputs_of(job.input, settings_)) {}

  Status run() {
    if (settings_.skip && job_.in_folder) return skip_by_setting();
    for (const fs::path& input : inputs_) inputs_saved_.push_back(time_saved(input));
    primary_ = primary_hash(inputs_, settings_);
    if (!options_.force) {
      if (const auto file = read_if_current(job_.output, primary_, inputs_); file && emitted_is_current(*file)) {
        accept(*file, options_.summarise);
        if (!options_.check && !options_.cache.empty() && !find_in_cache(options_.cache, primary_, inputs_))
          share(*file);
        return Status::kUpToDate;
      }
      if (job_.in_folder) {
        if (const auto found = read_note_if_current(note_path_, primary_, inputs_)) return skip_for_no_mesh(*found);
      }
    }
    if (!options_.force && !options_.check && !options_.cache.empty()) {
      if (const auto file = find_in_cache(options_.cache, primary_, inputs_); file && emitted_is_current(*file)) {
        accept(*file, true);
        write(*file, "");
        report_.from_cache = true;
        return Status::kCooked;
      }
    }
    return cook();
  }

 private:
  Status skip(std::string_view reason) {
    report_.message = fmt::format("{}: {}", shown(job_.input), reason);
    return Status::kSkipped;
  }

  // It may be skipped here because another command cooks it, with other flags, so an old output is no error.
  Status skip_by_setting() {
    if (has_output() && !has_current_output()) {
      report_.warnings.push_back(fmt::format("{}: it is skipped, but {} is still there and does not match it",
                                             shown(job_.input), shown(job_.output)));
    }
    return skip(fmt::format("{} says to skip it", settings_.origins.at("skip")));
  }

  // An engine would go on loading the bounds of the mesh that it once had.
  Status skip_for_no_mesh(const NoMesh& found) {
    if (has_output()) {
      report_.message =
          fmt::format("{}: it has no mesh any more, so {} is out of date; restore the mesh, or remove that",
                      shown(job_.input), shown(job_.output));
      return options_.check ? Status::kStale : Status::kFailed;
    }
    return skip(found.has_clips ? "it has no mesh; name it under animations in a model's settings to use its clips"
                                : "it has no mesh");
  }

  void leave_note(const NoMesh& found, const Imported& loaded) {
    try {
      outputs_.write(note_path_, OutputKind::kNoMeshNote, to_note(found, hash_of_what_was_read(loaded)));
    } catch (const AssetError&) {
      return;  // The note only saves time.
    }
  }

  bool has_output() const {
    std::error_code error;
    return fs::is_regular_file(job_.output, error);
  }

  bool has_current_output() const {
    try {
      return read_if_current(job_.output, primary_hash(inputs_, settings_), inputs_).has_value();
    } catch (const AssetError&) {
      return false;  // An input cannot be read, which may be why it is skipped.
    }
  }

  // If it is, its mark becomes `emitted_`.
  bool emitted_is_current(const CookedFile& file) {
    if (job_.emit_gltf.empty()) return true;
    std::optional<GlbMark> mark =
        mark_if_current(job_.emit_gltf, inputs_, file.provenance.input_hash, options_.embed_boxes);
    if (mark) emitted_ = std::move(*mark);
    return mark.has_value();
  }

  void announce(std::string_view stage) const {
    if (listener_) listener_(stage, 0);
  }

  std::vector<fs::path> files_read(const std::vector<std::string>& referenced) const {
    std::vector<fs::path> files = inputs_;
    for (const std::string& entry : referenced) {
      std::error_code error;
      if (fs::path path = referenced_path(inputs_, entry); fs::is_regular_file(path, error))
        files.push_back(std::move(path));
    }
    files.insert(files.end(), settings_.files.begin(), settings_.files.end());
    return files;
  }

  // The warnings are kept in the files, so an asset that is up to date fails --warnings-as-errors just as a fresh one
  // does.
  void accept(const CookedFile& file, bool with_summary) {
    Warnings warnings = file.provenance.warnings;
    add_warnings(0, emitted_.warnings, warnings);
    report_.warnings = warning_lines(inputs_, warnings);
    if (options_.warnings_as_errors && !report_.warnings.empty())
      fail("{}: it has warnings, and --warnings-as-errors is set", shown(job_.input));
    std::vector<std::string> referenced = file.provenance.referenced_files;
    for (const std::string& entry : referenced_files(emitted_)) referenced.push_back(entry);
    outcome_.dependencies = files_read(referenced);
    outputs_.add_inputs(outcome_.dependencies);
    for (const std::string& entry : referenced) {
      std::error_code error;
      if (fs::path path = referenced_path(inputs_, entry); !fs::exists(path, error))
        outcome_.missing.push_back(std::move(path));
    }
    if (with_summary) report_.summary = summarise(open_bounds(file.bytes, shown(job_.output)));
  }

  // A file saved between being hashed and being read would give one version's bounds the other's hash, for good. One
  // that is moved or copied into place may be older than the cook, so each is compared with its own time from before.
  void require_unchanged(const Imported& loaded) const {
    for (size_t i = 0; i < inputs_.size(); ++i) {
      if (time_saved(inputs_[i]) != inputs_saved_[i]) fail_as_changed(inputs_[i]);
    }
    for (size_t i = 0; i < loaded.referenced_files.size(); ++i) {
      const fs::path path = referenced_path(inputs_, loaded.referenced_files[i]);
      std::error_code error;
      // A folder counts as a missing file, whatever its time.
      if (!fs::is_directory(path, error) && time_saved(path) != loaded.referenced_times[i]) fail_as_changed(path);
    }
  }

  void require_none_saved_since_start(const std::vector<std::string>& referenced) const {
    for (const fs::path& path : files_read(referenced)) {
      const fs::file_time_type saved = time_saved(path);
      if (saved > started_ && saved <= fs::file_time_type::clock::now()) fail_as_changed(path);
    }
  }

  std::string hash_of_what_was_read(const Imported& loaded) const {
    std::string hash = input_hash(primary_, inputs_, loaded.referenced_files);
    require_unchanged(loaded);
    require_none_saved_since_start(loaded.referenced_files);
    return hash;
  }

  Status cook() {
    Stopwatch watch;
    announce("reading");
    Imported loaded = load_inputs(inputs_, options_.isolation);
    outputs_.add_inputs(files_read(loaded.referenced_files));
    if (job_.in_folder && !has_geometry(loaded.scene)) {
      const NoMesh found{!loaded.scene.clips.empty(), loaded.referenced_files};
      if (!options_.check && !has_output()) leave_note(found, loaded);
      return skip_for_no_mesh(found);
    }
    require_geometry(job_.input, loaded.scene);
    if (options_.check) {
      const fs::path& stale = !job_.emit_gltf.empty() && has_current_output() ? job_.emit_gltf : job_.output;
      report_.message = fmt::format("{}: {} is missing or out of date", shown(job_.input), shown(stale));
      return Status::kStale;
    }
    outputs_.check(job_.output, OutputKind::kBounds);
    if (!job_.emit_gltf.empty()) outputs_.check(job_.emit_gltf, OutputKind::kEmittedGltf);
    CookedFile file{.provenance = {tool_version(), hash_of_what_was_read(loaded), loaded.referenced_files}};
    restrict_to_settings(settings_, loaded);
    report_.times.import = watch.lap();

    std::string glb;
    try {
      Warnings warnings;
      const CookOptions options = resolve_options(settings_, loaded.scene, warnings);
      const Cooked cooked = cook_scene(loaded.scene, options, warnings, listener_);
      watch.lap();
      announce("writing");
      report_.times.meshlets = cooked.times.meshlets;
      report_.times.bounds = cooked.times.bounds;
      add_warnings(0, warnings, loaded.warnings);
      file.provenance.warnings = loaded.warnings;
      file.provenance.settings = canonical_text(settings_);
      file.bytes = to_bounds_file(loaded.scene, cooked, file.provenance);
      if (!job_.emit_gltf.empty()) {
        EmittedGltf model = emit_gltf(inputs_, loaded.scene, cooked, file.provenance.input_hash, options_.embed_boxes);
        glb = std::move(model.bytes);
        emitted_ = std::move(model.mark);
      }
    } catch (const AssetError& error) {
      fail("{}: {}", shown(job_.input), error.what());
    }
    if (!glb.empty()) {  // Emitting read the model again, and its textures.
      require_unchanged(loaded);
      require_none_saved_since_start(referenced_files(emitted_));
    }
    accept(file, true);
    write(file, glb);
    if (!options_.cache.empty()) share(file);
    report_.times.write = watch.lap();
    return Status::kCooked;
  }

  // Both files are written before either is renamed, so a full disk leaves the old pair.
  void write(const CookedFile& file, const std::string& glb) {
    PendingFile bounds = outputs_.prepare(job_.output, OutputKind::kBounds, file.bytes);
    if (!glb.empty()) outputs_.write(job_.emit_gltf, OutputKind::kEmittedGltf, glb);
    bounds.commit();
    outputs_.remove(note_path_, OutputKind::kNoMeshNote);
  }

  void share(const CookedFile& file) {
    try {
      store_in_cache(options_.cache, primary_, file, outputs_);
    } catch (const AssetError& error) {
      report_.warnings.emplace_back(error.what());
    }
  }

  const fs::file_time_type started_ = fs::file_time_type::clock::now();
  const Job& job_;
  const RunOptions& options_;
  Outputs& outputs_;
  const ProgressListener& listener_;
  Outcome& outcome_;
  AssetReport& report_;
  const Settings settings_;
  const Inputs inputs_;
  const fs::path note_path_ = no_mesh_note_path(job_.output);
  std::vector<fs::file_time_type> inputs_saved_;  // Before they were hashed.
  std::string primary_;
  GlbMark emitted_;  // Blank without --emit-gltf.
};

}  // namespace

Outcome run_job(const Job& job, const RunOptions& options, Outputs& outputs, const ProgressListener& listener) {
  Stopwatch watch;
  Outcome outcome{.report = {.input = to_utf8(job.input), .output = to_utf8(job.output), .message = job.error}};
  try {
    if (job.error.empty()) outcome.report.status = AssetRun(job, options, outputs, listener, outcome).run();
  } catch (const AssetError& error) {
    outcome.report.message = error.what();
  } catch (const std::exception& error) {
    const char* shortage = shortage_behind(error);
    outcome.report.message =
        fmt::format("{}: {}", shown(job.input), printable(shortage != nullptr ? shortage : error.what()));
  }
  if (outcome.report.status == Status::kFailed) {
    outcome.dependencies.clear();
    outcome.report.summary.reset();
  }
  outcome.report.times.total = watch.lap();
  return outcome;
}

}  // namespace cooker
