// vulkan_crowd MODEL FILE.bounds [FRAMES]
//
// The experiment of Unterguggenberger et al., 2021: a crowd stands across the edges of the frustum, and is drawn with
// each kind of culling. All of it cross-fades clips and turns its heads, so it is culled as in any pose. It fails if
// cooked bounds change a pixel, or if bind-pose bounds change none.
#include <bit>
#include <iostream>
#include <numeric>

#include <glm/gtc/matrix_transform.hpp>

#include "gpu/poses.hpp"
#include "gpu/renderer.hpp"
#include "import/import.hpp"
#include "import/read_file.hpp"
#include "output/bounds_file.hpp"
#include "scene/pose.hpp"
#include "scene/restrict.hpp"
#include "scene/stopwatch.hpp"

namespace {

namespace bs = boundsmith;
constexpr uint32_t kCrowd = 24;

struct Model {
  cooker::Scene scene;
  bs::Asset asset;
  bs::Instance instance;  // The one with the most meshlets.
  bs::Mesh mesh;

  const cooker::Primitive& primitive() const {
    return scene.meshes.at(mesh.source_mesh).primitives.at(mesh.source_primitive);
  }
};

Model load(const char* path, const bs::Asset& asset) {
  Model model{cooker::import_file(cooker::to_path(path)).scene, asset};
  cooker::Warnings warnings;
  cooker::limit_influences(model.scene, asset.settings().max_influences, warnings);
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    if (asset.mesh(asset.instance(i).mesh).meshlets.size() <= model.mesh.meshlets.size()) continue;
    model.instance = asset.instance(i);
    model.mesh = asset.mesh(model.instance.mesh);
  }
  if (cooker::fingerprint_of(model.primitive()) != model.mesh.fingerprint)
    cooker::fail("{}: the bounds are another model's", path);
  if (asset.clip_count() == 0 || !model.primitive().morph_targets.empty())
    cooker::fail("{}: this example needs a model with clips and without morph targets", path);
  return model;
}

// What a tool for static meshes makes: the reference sphere as it is, and the cone of the bind pose's normals.
bs::MeshletBound bind_pose_bound(const Model& model, size_t index) {
  const bs::Mesh& mesh = model.mesh;
  const bs::MeshletRange& range = mesh.meshlet_ranges[index];
  float cosine = 1;
  for (const uint32_t corners : mesh.meshlet_triangles.subspan(range.first_triangle, range.triangle_count)) {
    const auto at = [&](int shift) {
      return model.primitive().positions[mesh.meshlet_vertices[range.first_vertex + (corners >> shift & 0xFF)]];
    };
    const glm::vec3 normal = glm::normalize(glm::cross(at(8) - at(0), at(16) - at(0)));
    cosine = std::min(cosine, glm::dot(normal, std::bit_cast<glm::vec3>(mesh.meshlets[index].cone_axis)));
  }
  constexpr uint16_t kHalfOne = 0x3C00;
  return {kHalfOne, static_cast<uint16_t>(std::ceil(65535 * (cosine > 0 ? std::sqrt(1 - cosine * cosine) : 1)))};
}

// Each member of the crowd fades between two clips of its own, and looks from side to side.
cooker::Pose pose_of(const Model& model, uint32_t member, double frame) {
  constexpr double kWidestHeadTurn = 0.9;  // Radians.
  const auto playing = [&](uint32_t number, double phase) {
    const bs::Clip clip = model.asset.clip(number % model.asset.clip_count());
    return gpu::Playing{clip.source_clip, std::lerp(clip.start_time, clip.end_time, glm::fract(0.043 * frame + phase))};
  };
  const double share = 0.5 + 0.5 * std::sin(0.31 * frame + member);
  return gpu::cross_fade(model.scene, playing(member, 0.37 * member), playing(member + 1 + member / 8, 0.61 * member),
                         share, kWidestHeadTurn * std::sin(0.53 * frame + 2.0 * member));
}

// Each frame has a camera of its own. Two in three of the crowd stand on an edge of the screen, and the rest within it.
gpu::Frame make_frame(const Model& model, uint32_t number) {
  const double n = number, size = model.mesh.bind_sphere.radius,
               aspect = double{gpu::Renderer::kWidth} / gpu::Renderer::kHeight;
  const double tangent = 0.45 + 0.15 * std::sin(0.9 * n);
  const glm::dvec3 eye = 10 * size * glm::dvec3(std::cos(2.4 * n), 0.5 * std::sin(1.3 * n), std::sin(2.4 * n));
  const glm::dmat4 view_from_world = glm::lookAt(eye, {0, 0, 0}, {0, 1, 0});
  gpu::Frame frame;
  frame.view.clip_from_world =
      glm::perspectiveZO(2 * std::atan(tangent), aspect, 0.1 * size, 100 * size) * view_from_world;
  frame.view.eye = std::bit_cast<bs::Vec4>(glm::vec4(eye, 1));
  const bs::Frustum frustum =
      bs::make_frustum(std::bit_cast<bs::Mat4>(frame.view.clip_from_world), bs::DepthRange::kZeroToOne);
  std::copy(frustum.begin(), frustum.end(), frame.view.planes.begin());

  for (uint32_t i = 0; i < kCrowd; ++i) {
    const cooker::Pose pose = pose_of(model, i, n);
    const std::vector<glm::dmat4> palette =
        cooker::palette_of(model.scene, pose, model.instance.source_node, model.primitive());
    const std::vector<glm::mat4> floats(palette.begin(), palette.end());
    const bs::Vec3 middle =
        bs::center(bs::live_box(model.mesh, {&floats[0][0].x, static_cast<uint32_t>(floats.size())}));

    const glm::dvec2 ray(std::cos(glm::two_pi<double>() * i / kCrowd), std::sin(glm::two_pi<double>() * i / kCrowd));
    const glm::dvec2 on_screen = ray / std::max(std::abs(ray.x), std::abs(ray.y)) * (i % 3 == 2 ? 0.45 : 1);
    const glm::dvec3 in_view = size * (3.5 + i % 4) * glm::dvec3(on_screen * glm::dvec2(aspect, 1) * tangent, -1);
    const glm::dmat4 world_from_scene =
        glm::translate(glm::dmat4(1), glm::dvec3(glm::inverse(view_from_world) * glm::dvec4(in_view, 1))) *
        glm::rotate(glm::dmat4(1), 1.7 * i, {0, 1, 0}) *
        glm::translate(glm::dmat4(1), -glm::dvec3(middle.x, middle.y, middle.z));
    frame.instances.push_back({static_cast<uint32_t>(frame.palettes.size()), bs::Row::kAnyPose});
    for (const glm::dmat4& matrix : palette) frame.palettes.emplace_back(world_from_scene * matrix);
  }
  return frame;
}

struct Trial {
  const char* name;
  bool frustum, cones, bind_pose;
  double meshlets = 0, seconds = 0;
  size_t wrong_pixels = 0;
};

int run(const Model& model, uint32_t frames) {
  // The bind pose's bounds become one more row.
  bs::Mesh mesh = model.mesh;
  std::vector<bs::MeshletBound> rows(mesh.meshlet_bounds.begin(), mesh.meshlet_bounds.end());
  const auto bind_row = static_cast<bs::Row>(rows.size() / mesh.meshlets.size());
  for (size_t m = 0; m < mesh.meshlets.size(); ++m) rows.push_back(bind_pose_bound(model, m));
  mesh.meshlet_bounds = rows;

  gpu::Device device;
  gpu::Renderer renderer(device, gpu::Shader::kGlsl, mesh, model.primitive(), kCrowd,
                         make_frame(model, 0).palettes.size());
  renderer.cull(make_frame(model, 0));
  renderer.draw();  // A driver may compile its shaders on first use.
  Trial trials[] = {{"no culling"},
                    {"frustum", true},
                    {"cones", false, true},
                    {"both", true, true},
                    {"both, bind pose", true, true, true}};
  for (uint32_t number = 0; number < frames; ++number) {
    const gpu::Frame posed = make_frame(model, number);
    std::vector<float> expected;
    for (Trial& trial : trials) {
      gpu::Frame frame = posed;
      frame.view.plane_count = trial.frustum ? 6 : 0;
      for (gpu::Instance& instance : frame.instances)
        instance = {instance.first_matrix, trial.bind_pose ? bind_row : instance.row, trial.cones ? 1.0F : 0.0F};
      cooker::Stopwatch watch;
      trial.meshlets += static_cast<double>(renderer.cull(frame).size());
      renderer.draw();
      trial.seconds += watch.lap();
      const std::span<const float> depth = renderer.read_depth();
      if (expected.empty()) expected.assign(depth.begin(), depth.end());
      trial.wrong_pixels +=
          std::inner_product(depth.begin(), depth.end(), expected.begin(), size_t{0}, std::plus(), std::not_equal_to());
    }
  }

  std::cout << fmt::format("{}: {} frames of {} instances, each of {} triangles in {} meshlets\n", device.name, frames,
                           kCrowd, mesh.meshlet_triangles.size(), mesh.meshlets.size());
  bool passed = true;
  for (const Trial& trial : trials) {
    std::cout << fmt::format("{:<16} {:5.1f}% culled {:7.1f} ms {:5.1f}% saved {:7} wrong pixels\n", trial.name,
                             100 * (1 - trial.meshlets / trials[0].meshlets), 1000 * trial.seconds / frames,
                             100 * (1 - trial.seconds / trials[0].seconds), trial.wrong_pixels);
    passed = passed && (trial.wrong_pixels > 0) == trial.bind_pose;
  }
  return passed ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) try {
  const int frames = argc == 4 ? std::atoi(argv[3]) : 100;
  if (argc < 3 || argc > 4 || frames < 1) {
    std::cerr << "usage: vulkan_crowd MODEL FILE.bounds [FRAMES]\n";
    return 2;
  }
  const std::string bytes = cooker::read_asset_file(cooker::to_path(argv[2]), INT32_MAX);
  return run(load(argv[1], cooker::open_bounds(bytes, argv[2])), static_cast<uint32_t>(frames));
} catch (const std::exception& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
