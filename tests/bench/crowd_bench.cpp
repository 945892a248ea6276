// A crowd of ordinary characters, in and around the view: the case that the runtime is for.
#include <bit>
#include <memory>

#include <boundsmith/boundsmith.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include "bench/bench.hpp"
#include "cook/cook.hpp"
#include "generator/samples.hpp"
#include "import/import.hpp"
#include "kernels.hpp"
#include "output/bounds_file.hpp"
#include "verify/mixer.hpp"

namespace bench {
namespace {

namespace bs = boundsmith;

class CharacterCrowd {
 public:
  static constexpr uint32_t kCharacters = 200;

  explicit CharacterCrowd(const cooker::Scene& scene) {
    cooker::Warnings warnings;
    bytes_ = cooker::to_bounds_file(scene, cooker::cook_scene(scene, {}, warnings));
    const bs::Asset asset = cooker::open_bounds(bytes_, "the character");
    for (uint32_t m = 0; m < asset.mesh_count(); ++m) {
      meshes_.push_back(asset.mesh(m));
      meshes_.back().flags &= ~bs::kDoubleSided;
      visible_.resize(std::max(visible_.size(), meshes_.back().meshlets.size()));
    }
    cooker::Dice dice(1);
    for (uint32_t character = 0; character < kCharacters; ++character) add_character(scene, asset, dice);
  }

  /// Culls every character once, and returns how many triangles are left if `counts` is set.
  uint64_t cull(bool blended, bool with_simd, bool counts = false) {
    const bs::MeshletView view = {frustum_, {0, 0, 0, 1}, bs::FrontFace::kAlongNormal};
    uint64_t triangles = 0;
    for (const Draw& draw : blended ? blends_ : clips_) {
      const bs::Mesh& mesh = meshes_[draw.mesh];
      const bs::Palette palette = bs::to_palette(draw.palette);
      const uint32_t kept = with_simd ? bs::cull_meshlets(mesh, draw.row, palette, view, visible_) : cull_plainly(draw);
      for (uint32_t k = 0; counts && k < kept; ++k) triangles += mesh.meshlet_ranges[visible_[k]].triangle_count;
    }
    return triangles;
  }

  uint64_t meshlets = 0, all_triangles = 0;

 private:
  struct Draw {
    uint32_t mesh;
    bs::Row row;
    std::vector<bs::Mat4> palette;
  };

  // Once in an instant of one clip, and once in a blend of that clip and another.
  void add_character(const cooker::Scene& scene, const bs::Asset& asset, cooker::Dice& dice) {
    const auto random_clip = [&] {
      return scene.clips.empty() ? cooker::kNone : static_cast<uint32_t>(dice.below(scene.clips.size()));
    };
    const uint32_t clip = random_clip(), other = random_clip();
    const cooker::Pose instant =
        sample_pose(scene, clip == cooker::kNone ? cooker::Clip() : scene.clips[clip], dice.between(0, 1));
    const cooker::Pose blend = to_pose(scene, cooker::Mixer(scene, {clip, other}).mix(dice));

    const bs::Box box = bs::clip_box(asset.instance(0), bs::Row::kAllClips);
    const double size = box.max.y - box.min.y;
    const double depth = dice.between(3, 15);
    const glm::dvec3 position(depth * dice.between(-1, 1), -0.5, -depth);
    const glm::dmat4 place = glm::scale(
        glm::rotate(glm::translate(glm::dmat4(1), position), dice.between(-3, 3), {0, 1, 0}), glm::dvec3(1 / size));
    for (uint32_t i = 0; i < asset.instance_count(); ++i) {
      const bs::Instance instance = asset.instance(i);
      const bs::Mesh& mesh = meshes_[instance.mesh];
      const auto palette_in = [&](const cooker::Pose& pose) {
        std::vector<bs::Mat4> palette;
        const cooker::Primitive& primitive = scene.meshes[mesh.source_mesh].primitives[mesh.source_primitive];
        for (const glm::dmat4& matrix : palette_of(scene, pose, instance.source_node, primitive))
          palette.push_back(std::bit_cast<bs::Mat4>(glm::mat4(place * matrix)));
        return palette;
      };
      clips_.push_back({instance.mesh, asset.row(clip), palette_in(instant)});
      blends_.push_back({instance.mesh, bs::Row::kAnyPose, palette_in(blend)});
      meshlets += mesh.meshlets.size();
      all_triangles += mesh.meshlet_triangles.size();
    }
  }

  // The runtime's own loop without SIMD.
  uint32_t cull_plainly(const Draw& draw) {
    const bs::Mesh& mesh = meshes_[draw.mesh];
    return bs::detail::plain::cull_meshlets(
        {mesh, meshlet_bounds(mesh, draw.row), bs::to_palette(draw.palette), planes_, {0, 0, 0, 1}, 1}, 0,
        static_cast<uint32_t>(mesh.meshlets.size()), visible_.data());
  }

  const bs::Frustum frustum_ = bs::make_frustum(
      std::bit_cast<bs::Mat4>(glm::perspectiveRH_ZO(1.0F, 16.0F / 9, 0.1F, 200.0F)), bs::DepthRange::kZeroToOne);
  const bs::detail::PlaneSet planes_ = bs::detail::to_plane_set(frustum_);
  std::string bytes_;
  std::vector<bs::Mesh> meshes_;
  std::vector<Draw> clips_, blends_;
  std::vector<uint32_t> visible_;
};

void add_crowd(const std::string& name, const std::function<cooker::Scene()>& load, Ratios& ratios) {
  const auto crowd = std::make_shared<std::unique_ptr<CharacterCrowd>>();  // Cooked when first needed.
  for (const bool blended : {true, false}) {
    const std::string row = "crowd/" + name + (blended ? "/any_pose" : "/by_clip");
    for (const bool with_simd : {true, false}) {
      const auto run = [=](benchmark::State& state) {
        if (*crowd == nullptr) *crowd = std::make_unique<CharacterCrowd>(load());
        CharacterCrowd& characters = **crowd;
        while (state.KeepRunning()) benchmark::DoNotOptimize(characters.cull(blended, with_simd));
        using Counter = benchmark::Counter;
        state.counters["per_meshlet"] =
            Counter(static_cast<double>(characters.meshlets), Counter::kIsIterationInvariantRate | Counter::kInvert);
        state.counters["culled"] = 1 - static_cast<double>(characters.cull(blended, with_simd, true)) /
                                           static_cast<double>(characters.all_triangles);
      };
      benchmark::RegisterBenchmark((with_simd ? row : row + "_plain").c_str(), run)->Unit(benchmark::kMicrosecond);
    }
    ratios.push_back({row + "_plain", row, "at least 4"});
  }
}

}  // namespace

void add_crowd_benchmarks(const std::vector<std::string>& models, Ratios& ratios) {
  add_crowd(
      "sample", [] { return cooker::samples::dragon(); }, ratios);
  for (const std::string& model : models)
    add_crowd(
        std::filesystem::path(model).stem().string(), [model] { return cooker::import_file(model).scene; }, ratios);
}

}  // namespace bench
