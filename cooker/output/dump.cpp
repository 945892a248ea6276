#include "output/dump.hpp"

#include <cmath>

#include <fmt/format.h>
#include <boundsmith/bounds.hpp>
#include <nlohmann/json.hpp>

#include "output/summary.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;
using Json = nlohmann::ordered_json;  // It writes a number that is not finite as null.

Json to_json(const bs::Vec3& v) { return {v.x, v.y, v.z}; }

Json to_json(const bs::Box& box) {
  return std::isfinite(box.min.x) ? Json{{"min", to_json(box.min)}, {"max", to_json(box.max)}} : Json();
}

// Sixteen numbers, column after column, as in glTF.
Json to_json(const bs::Mat4& matrix) {
  Json numbers = Json::array();
  for (const bs::Vec4& column : matrix.columns) numbers.insert(numbers.end(), {column.x, column.y, column.z, column.w});
  return numbers;
}

Json to_json(std::span<const bs::MeshletBound> bounds) {
  Json factors = Json::array(), cones = Json::array();
  for (const bs::MeshletBound bound : bounds) {
    factors.push_back(bs::radius_factor(bound));
    cones.push_back(cone_degrees(bound));
  }
  return {{"radius_factor", std::move(factors)}, {"cone_degrees", std::move(cones)}};
}

template <typename Item>
Json list_of(size_t count, Item item) {
  Json list = Json::array();
  for (uint32_t i = 0; i < count; ++i) list.push_back(item(i));
  return list;
}

// A list by clip of lists by slice.
template <typename Item>
Json by_slice(const bs::Asset& asset, Item item) {
  return list_of(asset.clip_count(), [&](uint32_t clip) {
    const std::span<const float> starts = asset.clip(clip).slice_starts;
    return list_of(starts.size(), [&](uint32_t slice) { return item(asset.row(clip, starts[slice])); });
  });
}

Json meshlet_json(const bs::Mesh& mesh, uint32_t index) {
  const bs::Meshlet& meshlet = mesh.meshlets[index];
  const bs::MeshletRange& range = mesh.meshlet_ranges[index];
  const uint32_t first = mesh.influence_starts[index];
  return {{"vertices",
           list_of(range.vertex_count, [&](uint32_t i) { return mesh.meshlet_vertices[range.first_vertex + i]; })},
          {"triangles", list_of(3 * range.triangle_count,
                                [&](uint32_t i) {
                                  return mesh.meshlet_triangles[range.first_triangle + i / 3] >> (8 * (i % 3)) & 0xFF;
                                })},
          {"joint", meshlet.joint},
          {"center", to_json(meshlet.center)},
          {"radius", meshlet.radius},
          {"cone_axis", to_json(meshlet.cone_axis)},
          {"influences", list_of(mesh.influence_starts[index + 1] - first, [&](uint32_t i) {
             const bs::Influence& other = mesh.influences[first + i];
             return Json{{"joint", other.joint},
                         {"max_weight", other.max_weight},
                         {"center", to_json(other.center)},
                         {"radius", other.radius}};
           })}};
}

Json live_meshlet_json(const bs::Mesh& mesh, const bs::LiveMeshlet& live) {
  const auto term_json = [&](uint32_t i) -> Json {
    const bs::LiveTerm& term = mesh.live_terms[live.first_term + i];
    return {{"link", term.link}, {"weight", term.weight}, {"twist", term.twist}, {"pull", term.pull}};
  };
  return {{"center", to_json(live.center)},
          {"radius", live.radius},
          {"cone_axis", to_json(live.cone_axis)},
          {"cone_sine", live.cone_sine},
          {"rim_share", live.rim_share},
          {"core_depth", live.core_depth},
          {"pull_rounding", live.pull_rounding},
          {"twist_rounding", live.twist_rounding},
          {"morph_twist", live.morph_twist},
          {"joint", live.joint},
          {"terms", list_of(live.term_count, term_json)}};
}

Json live_joint_json(const bs::LiveJoint& live) {
  const auto row = [&](uint32_t i) -> Json { return {live.rows[i].x, live.rows[i].y, live.rows[i].z, live.rows[i].w}; };
  return {{"joint", live.joint}, {"rows", list_of(3, row)}};
}

Json live_link_json(const bs::LiveLink& link) { return {{"from", link.from}, {"to", link.to}}; }

Json joint_box_json(const bs::JointBox& box) {
  const auto corner = [&](double sign) -> Json {
    return {box.center.x + sign * box.half_size.x, box.center.y + sign * box.half_size.y,
            box.center.z + sign * box.half_size.z};
  };
  return {{"joint", box.joint}, {"min", corner(-1)}, {"max", corner(1)}};
}

Json mesh_json(const bs::Asset& asset, const bs::Mesh& mesh) {
  const auto row = [&](bs::Row which) { return to_json(bs::meshlet_bounds(mesh, which)); };
  return {
      {"name", mesh.name},
      {"source_mesh", mesh.source_mesh},
      {"source_primitive", mesh.source_primitive},
      {"skin", mesh.skin == bs::kNotFound ? Json() : Json(mesh.skin)},
      {"double_sided", (mesh.flags & bs::kDoubleSided) != 0},
      {"transparent", (mesh.flags & bs::kTransparent) != 0},
      {"alpha_masked", (mesh.flags & bs::kAlphaMasked) != 0},
      {"transmissive", (mesh.flags & bs::kTransmissive) != 0},
      {"vertex_count", mesh.vertex_count},
      {"fingerprint", fmt::format("{:016x}", mesh.fingerprint)},
      {"bind_box", to_json(mesh.bind_box)},
      {"bind_sphere", {{"center", to_json(mesh.bind_sphere.center)}, {"radius", mesh.bind_sphere.radius}}},
      {"joint_boxes",
       list_of(mesh.joint_boxes.size(), [&](uint32_t i) { return joint_box_json(mesh.joint_boxes[i]); })},
      {"both_tests_count", mesh.both_tests_count},
      {"frustum_only_count", mesh.frustum_only_count},
      {"meshlets", list_of(mesh.meshlets.size(), [&](uint32_t i) { return meshlet_json(mesh, i); })},
      {"live_meshlets",
       list_of(mesh.live_meshlets.size(), [&](uint32_t i) { return live_meshlet_json(mesh, mesh.live_meshlets[i]); })},
      {"live_links", list_of(mesh.live_links.size(), [&](uint32_t i) { return live_link_json(mesh.live_links[i]); })},
      {"live_joints",
       list_of(mesh.live_joints.size(), [&](uint32_t i) { return live_joint_json(mesh.live_joints[i]); })},
      {"any_pose_bounds", to_json(mesh.any_pose_bounds)},
      {"all_clips_bounds", row(bs::Row::kAllClips)},
      {"clip_bounds", list_of(asset.clip_count(), [&](uint32_t clip) { return row(asset.row(clip)); })},
      {"slice_bounds", by_slice(asset, row)}};
}

Json instance_json(const bs::Asset& asset, const bs::Instance& instance) {
  const auto row = [&](bs::Row which) { return to_json(bs::clip_box(instance, which)); };
  return {{"name", instance.name},
          {"source_node", instance.source_node},
          {"mesh", instance.mesh},
          {"scene_from_node", to_json(instance.scene_from_node)},
          {"all_clips_box", row(bs::Row::kAllClips)},
          {"clip_boxes", list_of(asset.clip_count(), [&](uint32_t clip) { return row(asset.row(clip)); })},
          {"slice_boxes", by_slice(asset, row)},
          {"any_blend_box", row(bs::Row::kAnyBlend)},
          {"blend_boxes", list_of(asset.blend_count(), [&](uint32_t blend) { return row(asset.blend_row(blend)); })}};
}

Json blend_json(const bs::Blend& blend) {
  return {{"name", blend.name}, {"clips", list_of(blend.clips.size(), [&](uint32_t i) { return blend.clips[i]; })}};
}

Json clip_json(const bs::Clip& clip) {
  return {{"name", clip.name},
          {"alias", clip.alias},
          {"source_clip", clip.source_clip},
          {"start_time", clip.start_time},
          {"end_time", clip.end_time},
          {"slice_starts", list_of(clip.slice_starts.size(), [&](uint32_t i) { return clip.slice_starts[i]; })}};
}

Json skin_json(const bs::Asset& asset, uint32_t index) {
  const bs::Skin skin = asset.skin(index);
  return {{"name", skin.name},
          {"scene_from_skeleton", to_json(skin.scene_from_skeleton)},
          {"joint_names",
           list_of(skin.inverse_binds.size(), [&](uint32_t joint) { return asset.joint_name(index, joint); })},
          {"inverse_binds", list_of(skin.inverse_binds.size(),
                                    [&](uint32_t joint) { return to_json(bs::to_mat4(skin.inverse_binds[joint])); })}};
}

Json settings_json(const bs::CookSettings& settings) {
  return {{"method", method_name(settings.method)},
          {"max_influences", settings.max_influences},
          {"position_margin", settings.position_margin},
          {"angle_margin_degrees", settings.angle_margin_degrees},
          {"morph_weight_min", settings.morph_weight_min},
          {"morph_weight_max", settings.morph_weight_max},
          {"class_radius_factor", settings.class_radius_factor},
          {"class_cone_degrees", settings.class_cone_degrees},
          {"max_vertices", settings.max_vertices},
          {"max_triangles", settings.max_triangles},
          {"padding", settings.padding}};
}

}  // namespace

// One element to a line, so that only one is in memory at a time.
void dump(const bs::Asset& asset, std::ostream& out) {
  const auto write_list = [&](const char* key, uint32_t count, auto item) {
    out << ",\n\"" << key << "\": [";
    for (uint32_t i = 0; i < count; ++i)
      out << (i == 0 ? "\n" : ",\n") << item(i).dump(-1, ' ', true, Json::error_handler_t::replace);
    out << "]";
  };
  out << "{\"format_version\": " << asset.format_version()
      << ",\n\"settings\": " << settings_json(asset.settings()).dump();
  write_list("clips", asset.clip_count(), [&](uint32_t i) { return clip_json(asset.clip(i)); });
  write_list("blends", asset.blend_count(), [&](uint32_t i) { return blend_json(asset.blend(i)); });
  write_list("skins", asset.skin_count(), [&](uint32_t i) { return skin_json(asset, i); });
  write_list("meshes", asset.mesh_count(), [&](uint32_t i) { return mesh_json(asset, asset.mesh(i)); });
  write_list("instances", asset.instance_count(), [&](uint32_t i) { return instance_json(asset, asset.instance(i)); });
  out << "}\n";
}

}  // namespace cooker
