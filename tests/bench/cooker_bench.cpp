#include <cstdlib>
#include <memory>

#include <meshoptimizer.h>
#include <tbb/task_arena.h>

#include "bench/bench.hpp"
#include "cook/cook.hpp"
#include "generator/samples.hpp"
#include "import/import.hpp"
#include "output/bounds_file.hpp"
#include "output/glb.hpp"
#include "pipeline/write_file.hpp"
#include "scene/stopwatch.hpp"
#include "support/shell.hpp"
#include "verify/verify.hpp"

namespace bench {
namespace {

using namespace cooker;

// A model that is made when a benchmark first needs it.
class Model {
 public:
  explicit Model(std::function<Scene()> make) : make_(std::move(make)) {}
  explicit Model(const std::string& path) : make_([path] { return import_file(to_path(path)).scene; }), file_(path) {}

  const Scene& scene() {
    if (!scene_) scene_ = make_();
    return *scene_;
  }
  const std::string& file() {
    if (file_.empty()) {
      file_ = folder / "model.glb";
      write_file(file_, to_glb(scene()));
    }
    return file_;
  }

  const ScratchFolder folder;

 private:
  std::function<Scene()> make_;
  std::optional<Scene> scene_;
  std::string file_;
};

using Shared = std::shared_ptr<Model>;

Shared dragon(const samples::DragonSize& size) {
  return std::make_shared<Model>([size] { return samples::dragon(size); });
}

void add_bounds(const std::string& name, const Shared& model, const CookOptions& options, int threads,
                bool with_tightness) {
  const auto measured = std::make_shared<benchmark::UserCounters>();
  add_timed(name, [=](benchmark::State& state) {
    Warnings warnings;
    const Cooked cooked =
        tbb::task_arena(threads).execute([&] { return cook_scene(model->scene(), options, warnings); });
    if (with_tightness && measured->empty()) {
      const Verification v = verify(model->scene(), open_bounds(to_bounds_file(model->scene(), cooked), name), 8);
      *measured = {{"escapes", static_cast<double>(v.escapes)},
                   {"radius_mean", v.radius.mean},
                   {"radius_worst", v.radius.worst},
                   {"cone_mean", v.cone_degrees.mean},
                   {"cone_worst", v.cone_degrees.worst}};
    }
    state.counters = *measured;
    return cooked.times.bounds;
  });
}

void add_cook(const std::string& name, const Shared& model, const std::string& threads = "1",
              const std::string& cooker = BOUNDSMITH_EXECUTABLE) {
  add_timed(name, [=](benchmark::State& state) {
    const std::string output = model->folder / "model.bounds";
    std::filesystem::remove(output);
    return run_cooker(state, {model->file(), "-o", output, "--threads", threads}, cooker);
  });
}

void add_cooks(const std::string& name, const Shared& model, Ratios& ratios) {
  add_cook(name + "/cook", model);
  add_cook(name + "/cook_2_threads", model, "2");
  ratios.push_back({name + "/cook", name + "/cook_2_threads", "at least 1.7"});
  const char* baseline = std::getenv("BOUNDSMITH_BASELINE");
  if (baseline == nullptr) return;
  add_cook(name + "/cook_baseline", model, "1", baseline);
  ratios.push_back({name + "/cook_baseline", name + "/cook", "at least 2.5, on characters with many clips"});
}

double build_meshlets_alone(const Primitive& primitive) {
  const size_t most = meshopt_buildMeshletsBound(primitive.indices.size(), 64, 124);
  std::vector<meshopt_Meshlet> meshlets(most);
  std::vector<uint32_t> vertices(most * 64);
  std::vector<uint8_t> triangles(most * 124 * 3);
  Stopwatch watch;
  meshopt_buildMeshlets(meshlets.data(), vertices.data(), triangles.data(), primitive.indices.data(),
                        primitive.indices.size(), &primitive.positions[0].x, primitive.positions.size(),
                        sizeof(glm::vec3), 64, 124, 0.25F);
  return watch.lap();
}

void add_model(const std::string& name, const Shared& model, Ratios& ratios) {
  add_bounds(name + "/chord", model, {}, 1, true);
  add_bounds(name + "/chord_2_threads", model, {}, 2, false);
  add_bounds(name + "/paper_whole", model, {.method = Method::kPaper, .max_depth = 0}, 1, true);
  add_cooks(name, model, ratios);
  add_timed(name + "/meshopt", [=](benchmark::State& /*state*/) {
    double seconds = 0;
    for (const Mesh& mesh : model->scene().meshes) {
      for (const Primitive& primitive : mesh.primitives)
        seconds += primitive.topology == Topology::kTriangles ? build_meshlets_alone(primitive) : 0;
    }
    return seconds;
  });
  ratios.push_back({name + "/paper_whole", name + "/chord", "at least 100, on 300,000 triangles"});
  ratios.push_back({name + "/chord", name + "/chord_2_threads", "at least 1.7"});
  ratios.push_back({name + "/cook", name + "/meshopt", "at most 4, on dense CesiumMan"});
}

}  // namespace

void add_cooker_benchmarks(const std::vector<std::string>& models, Ratios& ratios) {
  for (const std::string& path : models)
    add_model(to_utf8(to_path(path).stem()), std::make_shared<Model>(path), ratios);
  // Adaptive subdivision would take many minutes on a large model.
  const Shared sample = dragon({});
  add_model("sample", sample, ratios);
  add_bounds("sample/paper_adaptive", sample, {.method = Method::kPaper, .max_depth = 3}, 1, true);
  add_model("dragon", dragon({300'000, 130}), ratios);
  // The paper's method would take hours on the hero.
  const Shared hero = std::make_shared<Model>([] { return samples::hero(); });
  add_bounds("hero/chord", hero, {}, 1, false);
  add_bounds("hero/chord_2_threads", hero, {}, 2, false);
  add_bounds("hero/no_time", hero, {.time_limit_seconds = 0}, 1, false);
  add_cooks("hero", hero, ratios);
  ratios.push_back({"hero/chord", "hero/chord_2_threads", "at least 1.7"});
  add_cook("dragon/cook_10x_triangles", dragon({3'000'000, 130}));
  add_cook("dragon/cook_10x_keys", dragon({300'000, 130, 240}));
  ratios.push_back({"dragon/cook_10x_triangles", "dragon/cook", "at most 12"});
  ratios.push_back({"dragon/cook_10x_keys", "dragon/cook", "at most 12"});
}

}  // namespace bench
