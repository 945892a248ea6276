// fbx_seeds FOLDER writes the FBX fuzzer's first inputs.
#include <filesystem>
#include <fstream>

#include "builder.hpp"

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  using namespace cooker::fbx_test;
  if (argc != 2) return 2;
  const FbxFile file = kitchen_sink();
  const std::pair<const char*, Encoding> seeds[] = {{"text.fbx", {.binary = false}},
                                                    {"binary.fbx", {.version = 7400}},
                                                    {"deflated.fbx", {.deflated = true, .big_endian = true}}};
  for (const auto& [name, encoding] : seeds) {
    if (!(std::ofstream(std::filesystem::path(argv[1]) / name, std::ios::binary) << file.bytes(encoding))) return 1;
  }
  return 0;
}
