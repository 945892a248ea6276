// cull_and_sort FILE.bounds prints what a fixed camera culls, then the order to draw the rest in.
#include <fstream>
#include <iostream>
#include <vector>

#include <boundsmith/boundsmith.hpp>
using namespace boundsmith;

int main(int argc, char** argv) {
  std::ifstream file(argc > 1 ? argv[1] : "", std::ios::binary);
  const std::vector<char> bytes(std::istreambuf_iterator<char>(file), {});  // It must outlive the asset.
  Asset asset;
  if (const Error error = asset.load(std::as_bytes(std::span(bytes))); error != Error::kNone) {
    std::cerr << (file ? describe(error) : "name a .bounds file that exists") << '\n';
    return 1;
  }
  // A camera at (0, 1, 1) that looks along -Z, with reversed depth and no far plane.
  const Mat4 clip_from_world = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0, -1}, {0, -1, 0.1F, 1}}};
  const Frustum frustum = make_frustum(clip_from_world, DepthRange::kOneToZero);

  std::vector<Vec3> centers;
  std::vector<uint32_t> ids;
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    const Box box = clip_box(asset.instance(i), Row::kAllClips);  // It holds at every instant of every clip.
    if (is_outside(frustum, box)) {
      std::cout << "culled " << asset.instance(i).name << '\n';
    } else {
      centers.push_back(center(box));
      ids.push_back(i);
    }
  }
  std::vector<uint64_t> scratch(sort_scratch_size(ids.size()));
  std::vector<uint32_t> order(ids.size());
  if (!sort_draws({centers, ids}, {.eye = {0, 1, 1}}, scratch, order)) return 1;
  for (const uint32_t k : order) std::cout << "draw " << asset.instance(ids[k]).name << '\n';
}
