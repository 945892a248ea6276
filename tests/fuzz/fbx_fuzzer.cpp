#include "import/fbx/reader.hpp"
#include "imported_scene.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  cooker::read_and_play([&](const cooker::Limits& limits) {
    return cooker::read_fbx({reinterpret_cast<const char*>(data), size}, limits);
  });
  return 0;
}
