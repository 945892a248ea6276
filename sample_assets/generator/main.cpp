// make_samples FOLDER [TRIANGLES JOINTS] writes the sample assets, with a dragon of that size.
// make_samples --hero FILE [CLIPS] writes the hero, which is too large to be one of them.
#include <iostream>
#include <string_view>

#include "generator/samples.hpp"
#include "output/glb.hpp"
#include "pipeline/write_file.hpp"

int main(int argc, char** argv) try {
  using namespace cooker;
  if ((argc == 3 || argc == 4) && std::string_view(argv[1]) == "--hero") {
    write_file(argv[2],
               to_glb(argc == 4 ? samples::hero(static_cast<uint32_t>(std::stoul(argv[3]))) : samples::hero()));
    return 0;
  }
  if ((argc != 2 && argc != 4) || argv[1][0] == '-') {
    std::cerr << "usage: make_samples FOLDER [TRIANGLES JOINTS]\n       make_samples --hero FILE [CLIPS]\n";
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
