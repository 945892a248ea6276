#include "output/inspect.hpp"

#include <boundsmith/bounds.hpp>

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
  std::string text = fmt::format("{}, primitive {}: {} triangles, {} meshlets, {} joint boxes",
                                 label("mesh", mesh.source_mesh, mesh.name), mesh.source_primitive,
                                 mesh.meshlet_triangles.size(), mesh.meshlets.size(), mesh.joint_boxes.size());
  for (const auto& [flag, name] : {std::pair(bs::kDoubleSided, "double-sided"),
                                   {bs::kTransparent, "transparent"},
                                   {bs::kAlphaMasked, "alpha-masked"},
                                   {bs::kTransmissive, "transmissive"}}) {
    if ((mesh.flags & flag) != 0) text += fmt::format(", {}", name);
  }
  return text;
}

std::string clip_line(const bs::Asset& asset, uint32_t index) {
  const bs::Clip clip = asset.clip(index);
  bs::Box box = bs::clip_box(asset.instance(0), asset.row(index));
  for (uint32_t i = 1; i < asset.instance_count(); ++i)
    box = bs::merge(box, bs::clip_box(asset.instance(i), asset.row(index)));
  return fmt::format("{}: {:.3g} to {:.3g} s, box {:.4g} x {:.4g} x {:.4g}{}", label("clip", index, clip.name),
                     clip.start_time, clip.end_time, box.max.x - box.min.x, box.max.y - box.min.y,
                     box.max.z - box.min.z,
                     clip.slice_starts.empty() ? "" : fmt::format(", {} slices", clip.slice_starts.size()));
}

std::string inflation_section(std::string_view title, const std::vector<Inflation>& list) {
  return section(title, list.size(), [&](uint32_t i) {
    return fmt::format("{}: mean {:.3f}, largest {:.3f}", in_quotes(list[i].name), list[i].mean_factor,
                       list[i].largest_factor);
  });
}

}  // namespace

std::string inspect(const bs::Asset& asset) {
  const Summary s = summarise(asset);
  const bs::CookSettings settings = asset.settings();
  std::string text = fmt::format("Format version {}, {} method\n", asset.format_version(),
                                 settings.method == bs::Method::kPaper ? "paper" : "chord");
  text += fmt::format("Meshes {}, instances {}, joints {}, clips {}, triangles {}, meshlets {}\n", s.meshes,
                      s.instances, s.joints, s.clips, s.triangles, s.meshlets);
  text += fmt::format(
      "Classes at radius factor {:g} and {:g} degrees: both tests {:.1f}%, frustum only {:.1f}%, neither {:.1f}%\n",
      settings.class_radius_factor, settings.class_cone_degrees, percent(s.both_tests, s.meshlets),
      percent(s.frustum_only, s.meshlets), percent(s.neither, s.meshlets));
  text += yield_sentence(s) + '\n';
  text += section("Meshes", s.meshes, [&](uint32_t i) { return mesh_line(asset.mesh(i)); });
  text += section("Clips", s.clips, [&](uint32_t i) { return clip_line(asset, i); });
  text += inflation_section("Largest radius factors, by clip", s.worst_clips);
  return text + inflation_section("Largest radius factors, by principal joint", s.worst_joints);
}

}  // namespace cooker
