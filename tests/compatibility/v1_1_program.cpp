// An engine written against what release 1.1 added to the C++ API, run on a file of that release: v1.gltf's flag,
// cooked in place with v1_1.toml.
#include <cmath>
#include <fstream>
#include <iostream>
#include <vector>

#include <boundsmith/boundsmith.hpp>

namespace bs = boundsmith;

namespace {

int failures = 0;

void check(bool holds, int line) {
  if (!holds) std::cerr << "the check on line " << line << " failed\n";
  failures += holds ? 0 : 1;
}
#define CHECK(condition) check(condition, __LINE__)

bool is_near(float a, float b) { return std::abs(a - b) < 0.1F; }

void read_what_is_new(const bs::Asset& asset) {
  CHECK(asset.settings().padding == 0.015625F && asset.clip(0).alias.empty());
  CHECK(asset.skin(0).scene_from_skeleton.columns[0].x == 1);
  const bs::Blend march = asset.blend(asset.find_blend("march"));
  CHECK(asset.blend_count() == 2 && march.name == "march" && march.clips.size() == 1 && march.clips[0] == 0);
  CHECK(asset.instance(0).blend_boxes.size() == 3 && asset.find_blend("fly") == bs::kNotFound);

  const bs::Mesh cloth = asset.mesh(0);
  CHECK(cloth.morph_target_count == 1 && cloth.live_meshlets.size() == 1);
  const bs::LiveMeshlet meshlet = cloth.live_meshlets[0];
  CHECK(meshlet.radius > 1 && std::isfinite(meshlet.center.x) && meshlet.cone_axis.z > 0.9F && meshlet.cone_sine < 1);
  CHECK(meshlet.rim_share >= 0 && meshlet.core_depth >= 0 && meshlet.morph_twist >= 0);
  CHECK(meshlet.pull_rounding >= 0 && meshlet.twist_rounding >= 0 && meshlet.term_count == 1);
  const bs::LiveTerm term = cloth.live_terms[meshlet.first_term];
  const bs::LiveLink link = cloth.live_links[term.link];
  const bs::LiveJoint joint = cloth.live_joints[meshlet.joint];
  CHECK(std::isfinite(term.twist[9] + term.pull[9] + term.weight) && link.from != link.to);
  CHECK(joint.joint < 2 && std::isfinite(joint.rows[2].w));
}

void cull_before_animating(const bs::Asset& asset) {
  const bs::Instance flag = asset.instance(0);
  const bs::Box march = bs::clip_box(flag, asset.blend_row(asset.find_blend("march")));
  const bs::Box any = bs::clip_box(flag, bs::Row::kAnyBlend);
  CHECK(march.max.x > 2 && march.max.x < 3 && any.max.x < 5 && any.max.y > march.max.y);
  CHECK(bs::meshlet_bounds(asset.mesh(0), bs::Row::kAnyBlend).data() ==
        bs::meshlet_bounds(asset.mesh(0), bs::Row::kAnyPose).data());
}

void cull_in_any_pose(const bs::Asset& asset) {
  const bs::Mesh cloth = asset.mesh(0);
  const std::vector<bs::Mat4> matrices(2);
  const float flat[] = {0}, stretched[] = {3};
  const bs::Palette palette = bs::to_palette(matrices, flat);
  CHECK(palette.morph_weights.size() == 1 && is_near(bs::live_box(cloth, palette).max.y, 1));
  CHECK(is_near(bs::live_box(cloth, bs::to_palette(matrices, stretched)).max.y, 4));

  uint32_t visible[1];
  const bs::MeshletView behind = {{}, {1, 0, -90, 1}, bs::FrontFace::kAlongNormal};
  const bs::MeshletView in_front = {{}, {1, 0, 90, 1}, bs::FrontFace::kAlongNormal};
  CHECK(bs::cull_meshlets(cloth, bs::Row::kAnyPose, palette, in_front, visible) == 1);
  CHECK(bs::cull_meshlets(cloth, bs::Row::kAnyPose, palette, behind, visible) == 0);
}

}  // namespace

int main(int argc, char** argv) {
  std::ifstream file(argv[argc - 1], std::ios::binary);
  const std::vector<char> bytes(std::istreambuf_iterator<char>(file), {});
  bs::Asset asset;
  if (asset.load(std::as_bytes(std::span(bytes))) != bs::Error::kNone) return 1;
  read_what_is_new(asset);
  cull_before_animating(asset);
  cull_in_any_pose(asset);
  return failures == 0 ? 0 : 1;
}
