#include "import/assimp/losses.hpp"

#include <cstring>

namespace cooker::assimp {
namespace {

// The number of frames that the header of a Quake-like model declares, or 0.
uint32_t declared_frames(std::string_view bytes) {
  constexpr std::pair<std::string_view, size_t> kOffsets[] = {
      {"IDPO", 68}, {"IDP2", 40}, {"IDP3", 76}, {"IDPC", 76}, {"INTERQUAKEMODEL", 92}};  // MDL, MD2, MD3, MDC, IQM.
  uint32_t frames = 0;
  for (const auto& [magic, offset] : kOffsets) {
    if (bytes.starts_with(magic) && bytes.size() >= offset + sizeof frames)
      std::memcpy(&frames, &bytes[offset], sizeof frames);
  }
  return frames;
}

}  // namespace

void warn_of_lost_animation(std::string_view extension, std::string_view bytes, Warnings& warnings) {
  const auto has = [&](std::string_view word) { return bytes.find(word) != bytes.npos; };
  const uint32_t frames = declared_frames(bytes);
  // An IQM file's bind pose is none of its frames.
  const bool has_frames = frames > (bytes.starts_with("INTERQUAKEMODEL") ? 0U : 1U);
  const bool has_curves =
      (extension == ".x3d" && has("<ROUTE") &&
       (has("<PositionInterpolator") || has("<OrientationInterpolator") || has("<CoordinateInterpolator"))) ||
      (extension == ".ogex" && has("Animation") && has("Track"));
  if (!has_frames && !has_curves) return;
  warnings.push_back(
      fmt::format("its animation{} was left out, so the bounds hold for one pose only; convert it to glTF",
                  has_frames ? fmt::format(" of {} frames", frames) : ""));
}

}  // namespace cooker::assimp
