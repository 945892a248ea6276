#include "output/inspect.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "output/summary.hpp"
#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

template <typename Line>
std::string section(std::string_view title, size_t count, Line line) {
  constexpr size_t kMostLines = 100;
  std::string text = count == 0 ? "" : fmt::format("\n{}\n", title);
  for (uint32_t i = 0; i < std::min(count, kMostLines); ++i) text += fmt::format("  {}\n", line(i));
  return count > kMostLines ? fmt::format("{}  and {} more\n", text, count - kMostLines) : text;
}

std::string mesh_line(const bs::Mesh& mesh) {
  std::string text =
      fmt::format("{}, primitive {}: ", label("mesh", mesh.source_mesh, mesh.name), mesh.source_primitive);
  if (!mesh.meshlets.empty())
    text += fmt::format("{} triangles, {} meshlets, ", mesh.meshlet_triangles.size(), mesh.meshlets.size());
  text += fmt::format("{} joint boxes", mesh.joint_boxes.size());
  for (const auto& [flag, name] : {std::pair(bs::kDoubleSided, "double-sided"),
                                   {bs::kTransparent, "transparent"},
                                   {bs::kAlphaMasked, "alpha-masked"},
                                   {bs::kTransmissive, "transmissive"}}) {
    if ((mesh.flags & flag) != 0) text += fmt::format(", {}", name);
  }
  return text;
}

std::string box_size(const bs::Asset& asset, bs::Row row) {
  const bs::Box box = box_around_instances(asset, row);
  return fmt::format("box {:.4g} x {:.4g} x {:.4g}", box.max.x - box.min.x, box.max.y - box.min.y,
                     box.max.z - box.min.z);
}

// The first is the any-blend row.
std::string blend_line(const bs::Asset& asset, uint32_t line) {
  if (line == 0) return "any blend: " + box_size(asset, bs::Row::kAnyBlend);
  const bs::Blend blend = asset.blend(line - 1);
  return fmt::format("{}: {} clips, {}", label("blend", line - 1, blend.name), blend.clips.size(),
                     box_size(asset, asset.blend_row(line - 1)));
}

std::string clip_line(const bs::Asset& asset, uint32_t index) {
  const bs::Clip clip = asset.clip(index);
  return fmt::format("{}: {:.3g} to {:.3g} s, {}{}", label("clip", index, clip.name), clip.start_time, clip.end_time,
                     box_size(asset, asset.row(index)),
                     clip.slice_starts.empty() ? "" : fmt::format(", {} slices", clip.slice_starts.size()));
}

std::string growth_section(std::string_view title, const std::vector<SphereGrowth>& list) {
  return section(title, list.size(), [&](uint32_t i) {
    return fmt::format("{}: mean {:.3f}, largest {:.3f}", in_quotes(list[i].name), list[i].mean_factor,
                       list[i].largest_factor);
  });
}

}  // namespace

std::string inspect(const bs::Asset& asset) {
  const Summary s = summarise(asset);
  const bs::CookSettings settings = asset.settings();
  std::string text =
      fmt::format("Format version {}, {} method\n", asset.format_version(), method_name(settings.method));
  text += fmt::format("Meshes {}, instances {}, joints {}, clips {}, ", s.meshes, s.instances, s.joints, s.clips);
  if (s.meshlets == 0) {
    text += "no meshlets\n";
  } else {
    text += fmt::format("triangles {}, meshlets {}\n", s.triangles, s.meshlets);
    const std::vector<std::string> yields = yield_sentences(s);
    text += section(
        "Meshlets are small groups of triangles, each with a sphere and a cone of normals. From a random direction:",
        yields.size(), [&](uint32_t i) { return yields[i]; });
    text += fmt::format(
        "\nWhat they are worth testing for, up to a sphere that grows {:g} times and a cone of {:g} degrees:\n"
        "  both tests {:.1f}%, frustum only {:.1f}%, neither {:.1f}%\n",
        settings.class_radius_factor, settings.class_cone_degrees, percent(s.both_tests, s.meshlets),
        percent(s.frustum_only, s.meshlets), percent(s.neither, s.meshlets));
  }
  text += section("Meshes", s.meshes, [&](uint32_t i) { return mesh_line(asset.mesh(i)); });
  const size_t blend_rows = asset.instance(0).blend_boxes.size();
  text += section("Blends, with the box to cull by before animating", blend_rows,
                  [&](uint32_t i) { return blend_line(asset, i); });
  text += section("Clips, with the box that holds while each plays alone", s.clips,
                  [&](uint32_t i) { return clip_line(asset, i); });
  text += growth_section("Clips in which spheres grow most, over their size in the bind pose", s.worst_clips);
  return text + growth_section("Joints whose spheres grow most; a large factor often means a stray skin weight",
                               s.worst_joints);
}

}  // namespace cooker
