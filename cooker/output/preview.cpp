#include "output/preview.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <boundsmith/bounds.hpp>

#include "output/summary.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

// The preview's materials.
enum : uint32_t { kSurface, kTwoSidedSurface, kJointLines, kSphereLines, kClipLines, kBlendLines };

glm::vec3 to_glm(const bs::Vec3& v) { return {v.x, v.y, v.z}; }

// In degrees.
float hue_of(const bs::Mesh& mesh, uint32_t meshlet, Coloring coloring) {
  constexpr float kGreen = 125, kAmber = 42, kRed = 0;
  if (coloring == Coloring::kRadiusFactor) {
    const float growth = std::min(bs::radius_factor(mesh.meshlet_bounds[meshlet]) - 1, 1.0F);
    return kGreen * (1 - std::sqrt(growth));
  }
  if (coloring == Coloring::kClass) {
    if (meshlet < mesh.both_tests_count) return kGreen;
    return meshlet < mesh.both_tests_count + mesh.frustum_only_count ? kAmber : kRed;
  }
  constexpr float kGoldenAngle = 137.508F;  // Its multiples keep neighbouring numbers far apart.
  return std::fmod(kGoldenAngle * static_cast<float>(meshlet % 4096 + 7 * (mesh.source_mesh % 4096)), 360.0F);
}

glm::vec4 color_of(float hue) {
  const glm::vec3 pure = glm::clamp(glm::abs(glm::mod(hue / 60 + glm::vec3(0, 4, 2), 6.0F) - 3.0F) - 1.0F, 0.0F, 1.0F);
  return {0.1F + 0.7F * pure, 1};
}

// Meshlets get vertices of their own, so that each can have one colour.
Primitive colored(const Primitive& source, const bs::Mesh& mesh, Coloring coloring) {
  if (mesh.meshlets.empty()) {
    Primitive copy = source;
    copy.material = kSurface;
    return copy;
  }
  const auto gathered = [&](const auto& values) {
    const size_t width = values.size() / source.positions.size();
    std::decay_t<decltype(values)> result;
    for (const uint32_t vertex : mesh.meshlet_vertices)
      result.insert(result.end(), values.data() + vertex * width, values.data() + (vertex + 1) * width);
    return result;
  };
  Primitive primitive{.positions = gathered(source.positions),
                      .normals = gathered(source.normals),
                      .influences = source.influences,
                      .joints = gathered(source.joints),
                      .weights = gathered(source.weights),
                      .material = (mesh.flags & bs::kDoubleSided) != 0 ? kTwoSidedSurface : kSurface};
  for (const MorphTarget& target : source.morph_targets)
    primitive.morph_targets.push_back({gathered(target.positions), gathered(target.normals)});
  for (uint32_t m = 0; m < mesh.meshlets.size(); ++m) {
    const bs::MeshletRange& range = mesh.meshlet_ranges[m];
    primitive.colors.insert(primitive.colors.end(), range.vertex_count, color_of(hue_of(mesh, m, coloring)));
    for (const uint32_t corners : mesh.meshlet_triangles.subspan(range.first_triangle, range.triangle_count)) {
      for (const int shift : {0, 8, 16}) primitive.indices.push_back(range.first_vertex + (corners >> shift & 0xFF));
    }
  }
  return primitive;
}

void add_box(Primitive& lines, const glm::vec3& center, const glm::vec3& half) {
  const auto first = static_cast<uint32_t>(lines.positions.size());
  for (uint32_t corner = 0; corner < 8; ++corner) {
    lines.positions.push_back(center + half * (2.0F * glm::vec3(corner & 1, corner >> 1 & 1, corner >> 2) - 1.0F));
    for (const uint32_t axis : {1U, 2U, 4U}) {
      if ((corner & axis) == 0) lines.indices.insert(lines.indices.end(), {first + corner, first + (corner | axis)});
    }
  }
}

void add_sphere(Primitive& lines, const glm::vec3& center, float radius) {
  constexpr uint32_t kSegments = 32;
  for (int axis = 0; axis < 3; ++axis) {
    const auto first = static_cast<uint32_t>(lines.positions.size());
    for (uint32_t i = 0; i < kSegments; ++i) {
      const float angle = glm::two_pi<float>() * static_cast<float>(i) / kSegments;
      glm::vec3& point = lines.positions.emplace_back(center);
      point[axis] += radius * std::cos(angle);
      point[(axis + 1) % 3] += radius * std::sin(angle);
      lines.indices.insert(lines.indices.end(), {first + i, first + (i + 1) % kSegments});
    }
  }
}

uint32_t add_mesh(Scene& preview, std::string name, Primitive primitive) {
  preview.meshes.push_back({std::move(name), {std::move(primitive)}});
  return static_cast<uint32_t>(preview.meshes.size() - 1);
}

// Lines in a joint's space. Viewers do not skin lines, so each hangs from its joint's node.
struct Overlay {
  uint32_t joint, mesh;
};

std::vector<Overlay> make_overlays(const bs::Mesh& mesh, const PreviewOptions& options, Scene& preview) {
  std::map<std::pair<uint32_t, uint32_t>, Primitive> lines;  // By joint and material.
  if (options.joint_boxes) {
    for (const bs::JointBox& box : mesh.joint_boxes)
      add_box(lines[{box.joint, kJointLines}], to_glm(box.center), to_glm(box.half_size));
  }
  for (size_t m = 0; m < mesh.meshlets.size() && options.spheres; ++m) {
    const bs::Meshlet& meshlet = mesh.meshlets[m];
    const float radius = meshlet.radius * bs::radius_factor(mesh.meshlet_bounds[m]);
    if (std::isfinite(radius)) add_sphere(lines[{meshlet.joint, kSphereLines}], to_glm(meshlet.center), radius);
  }
  std::vector<Overlay> overlays;
  for (auto& [key, primitive] : lines) {
    const auto [joint, material] = key;
    primitive.topology = Topology::kLines;
    primitive.material = material;
    if (mesh.skin != bs::kNotFound) {
      for (glm::vec3& point : primitive.positions)
        point = preview.skins[mesh.skin].inverse_binds[joint] * glm::dvec4(point, 1);
    }
    overlays.push_back({joint, add_mesh(preview, preview.materials[material].name, std::move(primitive))});
  }
  return overlays;
}

void add_overlays(const Scene& scene, const bs::Asset& asset, const PreviewOptions& options, Scene& preview) {
  std::vector<std::vector<Overlay>> overlays;  // By mesh.
  overlays.reserve(asset.mesh_count());
  for (uint32_t mesh = 0; mesh < asset.mesh_count(); ++mesh)
    overlays.push_back(make_overlays(asset.mesh(mesh), options, preview));
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    const bs::Instance instance = asset.instance(i);
    const uint32_t skin = asset.mesh(instance.mesh).skin;
    for (const Overlay& overlay : overlays[instance.mesh]) {
      preview.nodes.push_back(
          {.name = preview.meshes[overlay.mesh].name,
           .parent = skin == bs::kNotFound ? instance.source_node : scene.skins[skin].joints[overlay.joint],
           .mesh = overlay.mesh,
           .copies = scene.nodes[instance.source_node].copies});
    }
  }
}

// Nodes that draw the same meshes of the asset share one mesh of the preview.
void add_colored_meshes(const Scene& scene, const bs::Asset& asset, Coloring coloring, Scene& preview) {
  std::vector<std::vector<uint32_t>> drawn(scene.nodes.size());  // By node, the asset's meshes.
  for (uint32_t i = 0; i < asset.instance_count(); ++i)
    drawn[asset.instance(i).source_node].push_back(asset.instance(i).mesh);
  std::map<std::vector<uint32_t>, uint32_t> made = {{{}, kNone}};
  for (size_t node = 0; node < drawn.size(); ++node) {
    const auto [found, added] = made.emplace(drawn[node], preview.meshes.size());
    preview.nodes[node].mesh = found->second;
    if (drawn[node].empty()) preview.nodes[node].morph_weights.clear();
    if (!added) continue;
    const Mesh& source = scene.meshes[scene.nodes[node].mesh];
    Mesh& mesh = preview.meshes.emplace_back(Mesh{source.name});
    for (const uint32_t index : drawn[node]) {
      const bs::Mesh cooked = asset.mesh(index);
      mesh.primitives.push_back(colored(source.primitives[cooked.source_primitive], cooked, coloring));
    }
  }
}

// What takes the cube from -1 to 1 to the row's box around all instances.
Transform box_placement(const bs::Asset& asset, bs::Row row) {
  const bs::Box box = box_around_instances(asset, row);
  if (std::isinf(box.max.x)) return {.scale = glm::dvec3(0)};
  return {.translation = to_glm(bs::center(box)), .scale = (to_glm(box.max) - to_glm(box.min)) / 2.0F};
}

// Returns its node.
uint32_t add_cube(const std::string& name, uint32_t material, const Transform& placement, Scene& preview) {
  Primitive cube{.topology = Topology::kLines, .material = material};
  add_box(cube, glm::vec3(0), glm::vec3(1));
  preview.nodes.push_back({.name = name, .rest = placement, .mesh = add_mesh(preview, name, cube)});
  return static_cast<uint32_t>(preview.nodes.size() - 1);
}

void add_blend_cubes(const bs::Asset& asset, Scene& preview) {
  preview.materials.push_back({.name = "blend boxes", .base_color = {1, 0.3F, 0.85F, 1}, .unlit = true});
  if (asset.blend_count() == 0)
    add_cube("any-blend box", kBlendLines, box_placement(asset, bs::Row::kAnyBlend), preview);
  for (uint32_t blend = 0; blend < asset.blend_count(); ++blend) {
    add_cube("blend box " + std::string(asset.blend(blend).name), kBlendLines,
             box_placement(asset, asset.blend_row(blend)), preview);
  }
}

// Each clip moves the cube to its own box, or steps it through its slices.
void add_clip_box(const bs::Asset& asset, Scene& preview) {
  const uint32_t node = add_cube("clip box", kClipLines, box_placement(asset, bs::Row::kAllClips), preview);
  for (uint32_t index = 0; index < asset.clip_count(); ++index) {
    const bs::Clip clip = asset.clip(index);
    std::vector<float> times(clip.slice_starts.begin(), clip.slice_starts.end());
    if (times.empty()) times.push_back(clip.start_time);
    Channel moves{node, Property::kTranslation, Interpolation::kStep, times},
        sizes{node, Property::kScale, Interpolation::kStep, times};
    for (const float time : times) {
      const Transform box = box_placement(asset, asset.row(index, time));
      for (int axis = 0; axis < 3; ++axis) {
        moves.values.push_back(static_cast<float>(box.translation[axis]));
        sizes.values.push_back(static_cast<float>(box.scale[axis]));
      }
    }
    preview.clips[index].channels.insert(preview.clips[index].channels.end(), {moves, sizes});
  }
}

}  // namespace

Scene make_preview(const Scene& scene, const bs::Asset& asset, const PreviewOptions& options) {
  Scene preview{.nodes = scene.nodes, .skins = scene.skins, .clips = scene.clips};
  preview.materials = {{.name = "meshlets", .roughness = 0.7F},
                       {.name = "double-sided meshlets", .roughness = 0.7F, .double_sided = true},
                       {.name = "joint boxes", .base_color = {1, 0.62F, 0.1F, 1}, .unlit = true},
                       {.name = "meshlet spheres",
                        .base_color = {0.45F, 0.75F, 1, 0.3F},
                        .alpha_mode = AlphaMode::kBlend,
                        .unlit = true},
                       {.name = "clip box", .base_color = {0.2F, 1, 0.45F, 1}, .unlit = true}};
  add_overlays(scene, asset, options, preview);
  add_colored_meshes(scene, asset, options.coloring, preview);
  if (options.clip_box) add_clip_box(asset, preview);
  if (options.blend_boxes) add_blend_cubes(asset, preview);
  return preview;
}

}  // namespace cooker
