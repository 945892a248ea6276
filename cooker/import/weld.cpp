#include "import/weld.hpp"

#include <algorithm>

#include <meshoptimizer.h>

namespace cooker {
namespace {

template <typename Visit>
void for_each_attribute(Primitive& primitive, Visit visit) {
  visit(primitive.positions);
  visit(primitive.normals);
  visit(primitive.texcoords);
  visit(primitive.colors);
  for (std::vector<glm::vec2>& set : primitive.more_texcoords) visit(set);
  for (std::vector<glm::vec4>& set : primitive.more_colors) visit(set);
  visit(primitive.joints);
  visit(primitive.weights);
  for (MorphTarget& target : primitive.morph_targets) {
    visit(target.positions);
    visit(target.normals);
  }
}

}  // namespace

void weld(Primitive& primitive) {
  const size_t count = primitive.positions.size();
  if (count == 0) return;
  constexpr size_t kMostStreams = 16, kWidestStream = 256;  // meshoptimizer's limits.
  std::vector<meshopt_Stream> streams;
  for_each_attribute(primitive, [&](const auto& values) {
    const size_t stride = values.size() / count * sizeof values[0];
    for (size_t offset = 0; offset < stride; offset += kWidestStream) {
      streams.push_back(
          {reinterpret_cast<const char*>(values.data()) + offset, std::min(kWidestStream, stride - offset), stride});
    }
  });
  // Each round tells vertices apart by some more streams, and by the numbers that the last round gave them.
  std::vector<uint32_t> corners = primitive.indices, remap(count), previous(count);
  while (corners.size() % 3 != 0) corners.push_back(corners[0]);
  size_t kept = 0;
  for (size_t first = 0; first < streams.size(); first += kMostStreams - 1) {
    std::vector<meshopt_Stream> round(&streams[first],
                                      &streams[first] + std::min(kMostStreams - 1, streams.size() - first));
    previous.swap(remap);
    round.push_back({previous.data(), sizeof(uint32_t), sizeof(uint32_t)});
    kept = meshopt_generateVertexRemapMulti(remap.data(), corners.data(), corners.size(), count, round.data(),
                                            round.size());
  }
  for (uint32_t& index : primitive.indices) index = remap[index];
  for_each_attribute(primitive, [&](auto& values) {
    const size_t width = values.size() / count;
    std::remove_reference_t<decltype(values)> welded(kept * width);
    for (size_t vertex = 0; vertex < count && width > 0; ++vertex) {
      if (remap[vertex] != kNone) std::copy_n(&values[vertex * width], width, &welded[remap[vertex] * width]);
    }
    values = std::move(welded);
  });
}

}  // namespace cooker
