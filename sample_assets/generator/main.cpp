// make_samples FOLDER [TRIANGLES JOINTS] writes the sample assets, with a dragon of that size.
#include <iostream>

#include "generator/samples.hpp"
#include "output/glb.hpp"
#include "pipeline/write_file.hpp"

int main(int argc, char** argv) try {
  using namespace cooker;
  if (argc != 2 && argc != 4) {
    std::cerr << "usage: make_samples FOLDER [TRIANGLES JOINTS]\n";
    return 2;
  }
  samples::DragonSize size;
  if (argc == 4) size = {static_cast<uint32_t>(std::stoul(argv[2])), static_cast<uint32_t>(std::stoul(argv[3]))};
  const std::filesystem::path folder = argv[1];
  write_file(folder / "dragon.glb", to_glb(samples::dragon(size)));
  write_file(folder / "pufferfish.glb", to_glb(samples::pufferfish()));
  write_file(folder / "greenhouse.glb", to_glb(samples::greenhouse()));
  write_file(folder / "worm.dae", samples::worm_collada());
  return 0;
} catch (const std::exception& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
