#include "import/gltf/meshopt.hpp"

#include <meshoptimizer.h>

#include "scene/diagnostics.hpp"

namespace cooker::gltf {
namespace {

bool has_vertex_codec_1(const Value& how, std::string_view source) {
  return how["mode"].text() == "ATTRIBUTES" && source.starts_with('\xA1');
}

}  // namespace

bool can_decompress(const Value& how, std::string_view source) {
  const int version_needed = how["filter"].text() == "COLOR" ? 250 : has_vertex_codec_1(how, source) ? 230 : 0;
  return version_needed <= MESHOPTIMIZER_VERSION;
}

uint64_t decompressed_size(const Value& how, std::string_view source) {
  const uint64_t size = uint64_t{how.required("count").whole()} * how.required("byteStride").whole();
  const uint64_t best_ratio = has_vertex_codec_1(how, source) ? 1024 : 64;
  if (size / best_ratio > source.size())
    fail("{}: {} compressed bytes cannot hold {}", how.path(), source.size(), size);
  return size;
}

// meshoptimizer asserts what is checked here.
std::string decompress(const Value& how, std::string_view source) {
  const size_t count = how.required("count").whole(), stride = how.required("byteStride").whole();
  const std::string_view mode = how.required("mode").text(), filter = how["filter"].text("NONE");
  const bool attributes = mode == "ATTRIBUTES" && stride > 0 && stride <= 256 && stride % 4 == 0;
  const bool indices = (mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0)) && (stride == 2 || stride == 4);
  const bool filtered = attributes && (((filter == "OCTAHEDRAL" || filter == "COLOR") && stride <= 8) ||
                                       (filter == "QUATERNION" && stride == 8) || filter == "EXPONENTIAL");
  if (!(attributes || indices) || !(filtered || filter == "NONE")) {
    fail("{}: mode {} and filter {} do not fit {} elements of {} bytes", how.path(), in_quotes(mode), in_quotes(filter),
         count, stride);
  }
  std::string bytes(count * stride, '\0');
  auto* decode = meshopt_decodeVertexBuffer;
  if (mode == "INDICES") decode = meshopt_decodeIndexSequence;
  if (mode == "TRIANGLES") decode = meshopt_decodeIndexBuffer;
  if (decode(bytes.data(), count, stride, reinterpret_cast<const unsigned char*>(source.data()), source.size()) != 0)
    fail("{}: its data is damaged", how.path());
  if (filter == "OCTAHEDRAL") meshopt_decodeFilterOct(bytes.data(), count, stride);
  if (filter == "QUATERNION") meshopt_decodeFilterQuat(bytes.data(), count, stride);
  if (filter == "EXPONENTIAL") meshopt_decodeFilterExp(bytes.data(), count, stride);
#if MESHOPTIMIZER_VERSION >= 250
  if (filter == "COLOR") meshopt_decodeFilterColor(bytes.data(), count, stride);
#endif
  return bytes;
}

}  // namespace cooker::gltf
