#include "import/gltf/reader.hpp"
#include "imported_scene.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  cooker::read_and_play([&](const cooker::Limits& limits) {
    // No path below a folder that does not exist can be opened, so a mutated URI reads nothing.
    return cooker::read_gltf({reinterpret_cast<const char*>(data), size}, "no such folder", limits);
  });
  return 0;
}
