#include "pipeline/asset.hpp"

#include "cook/cook.hpp"
#include "output/glb.hpp"
#include "pipeline/cache.hpp"
#include "pipeline/load.hpp"
#include "pipeline/write_file.hpp"
#include "scene/stopwatch.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

class AssetRun {
 public:
  AssetRun(const Job& job, const RunOptions& options, Outcome& outcome)
      : job_(job),
        options_(options),
        outcome_(outcome),
        report_(outcome.report),
        settings_(settings_for(job.input, job.project.get(), options.flags)),
        inputs_(inputs_of(job.input, settings_)) {}

  Status run() {
    if (settings_.skip && job_.in_folder) return skip(fmt::format("{} says to skip it", settings_.origins.at("skip")));
    primary_ = primary_hash(inputs_, settings_);
    if (!options_.force) {
      if (const auto file = read_if_current(job_.output, primary_, inputs_); file && emitted_is_current(*file)) {
        accept(*file);
        if (!options_.check && !options_.cache.empty() && !find_in_cache(options_.cache, primary_, inputs_))
          share(*file);
        return Status::kUpToDate;
      }
    }
    if (!options_.force && !options_.check && !options_.cache.empty()) {
      if (const auto file = find_in_cache(options_.cache, primary_, inputs_); file && emitted_is_current(*file)) {
        accept(*file);
        write_file(job_.output, file->bytes);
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

  bool emitted_is_current(const CookedFile& file) const {
    return job_.emit_gltf.empty() ||
           glb_has_hash(read_if_present(job_.emit_gltf).value_or(""), file.provenance.input_hash);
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

  // The warnings are kept in the file, so an asset that is up to date fails --warnings-as-errors just as a fresh one
  // does.
  void accept(const CookedFile& file) {
    report_.warnings = warning_lines(inputs_, file.provenance.warnings);
    if (options_.warnings_as_errors && !report_.warnings.empty())
      fail("{}: it has warnings, and --warnings-as-errors is set", shown(job_.input));
    outcome_.dependencies = files_read(file.provenance.referenced_files);
    refuse_overwriting(job_.output, outcome_.dependencies);
    refuse_overwriting(job_.emit_gltf, outcome_.dependencies);
    if (options_.summarise) report_.summary = summarise(open_bounds(file.bytes, shown(job_.output)));
  }

  // A file saved between being hashed and being read would give one version's bounds the other's hash, for good.
  std::string hash_of_what_was_read(const Imported& loaded) const {
    std::string hash = input_hash(primary_, inputs_, loaded.referenced_files);
    for (const fs::path& path : files_read(loaded.referenced_files)) {
      const fs::file_time_type saved = fs::last_write_time(path);
      if (saved > started_ && saved <= fs::file_time_type::clock::now())
        fail("{}: it changed while it was being read; cook again", shown(path));
    }
    return hash;
  }

  Status cook() {
    Stopwatch watch;
    Imported loaded = load_inputs(inputs_, options_.isolation);
    if (job_.in_folder && !has_geometry(loaded.scene)) {
      return skip(loaded.scene.clips.empty()
                      ? "it has no mesh"
                      : "it has no mesh; name it under animations in a model's settings to use its clips");
    }
    require_geometry(job_.input, loaded.scene);
    if (options_.check) {
      report_.message = fmt::format("{}: {} is missing or out of date", shown(job_.input), shown(job_.output));
      return Status::kStale;
    }
    CookedFile file{.provenance = {tool_version(), hash_of_what_was_read(loaded), loaded.referenced_files}};
    restrict_to_settings(settings_, loaded);
    report_.times.import = watch.lap();

    std::string glb;
    try {
      Warnings warnings;
      const Cooked cooked = cook_scene(loaded.scene, settings_.cook, warnings);
      watch.lap();
      report_.times.meshlets = cooked.times.meshlets;
      report_.times.bounds = cooked.times.bounds;
      add_warnings(0, warnings, loaded.warnings);
      file.provenance.warnings = loaded.warnings;
      file.bytes = to_bounds_file(loaded.scene, cooked, file.provenance);
      if (!job_.emit_gltf.empty()) glb = to_glb(loaded.scene, file.provenance.input_hash);
    } catch (const AssetError& error) {
      fail("{}: {}", shown(job_.input), error.what());
    }
    accept(file);
    write(file, glb);
    report_.times.write = watch.lap();
    return Status::kCooked;
  }

  // Both files are written before either is renamed, so a full disk leaves the old pair.
  void write(const CookedFile& file, const std::string& glb) {
    PendingFile bounds(job_.output, file.bytes);
    if (!glb.empty()) write_file(job_.emit_gltf, glb);
    bounds.commit();
    if (!options_.cache.empty()) share(file);
  }

  void share(const CookedFile& file) {
    try {
      store_in_cache(options_.cache, primary_, file);
    } catch (const AssetError& error) {
      report_.warnings.emplace_back(error.what());
    }
  }

  const fs::file_time_type started_ = fs::file_time_type::clock::now();
  const Job& job_;
  const RunOptions& options_;
  Outcome& outcome_;
  AssetReport& report_;
  const Settings settings_;
  const Inputs inputs_;
  std::string primary_;
};

}  // namespace

Outcome run_job(const Job& job, const RunOptions& options) {
  Stopwatch watch;
  Outcome outcome{.report = {.input = to_utf8(job.input), .output = to_utf8(job.output), .message = job.error}};
  try {
    if (job.error.empty()) outcome.report.status = AssetRun(job, options, outcome).run();
  } catch (const AssetError& error) {
    outcome.report.message = error.what();
  } catch (const std::bad_alloc&) {
    outcome.report.message = shown(job.input) + ": there is not enough memory to cook it";
  } catch (const std::exception& error) {
    outcome.report.message = fmt::format("{}: {}", shown(job.input), printable(error.what()));
  }
  if (outcome.report.status == Status::kFailed) {
    outcome.dependencies.clear();
    outcome.report.summary.reset();
  }
  outcome.report.times.total = watch.lap();
  return outcome;
}

void refuse_overwriting(const fs::path& output, std::span<const fs::path> inputs) {
  std::error_code error;
  if (output.empty() || !fs::exists(output, error)) return;
  for (const fs::path& input : inputs) {
    if (fs::equivalent(output, input, error))
      fail("{}: it is an input, and writing there would destroy it", shown(output));
  }
}

}  // namespace cooker
