#include "import/gltf/accessors.hpp"

#include <limits>
#include <type_traits>

namespace cooker::gltf {
namespace {

struct Layout {
  size_t count, width;
  int component_type;
  bool normalized;
  size_t offset = 0, stride = 0;  // A stride of zero means tightly packed.
};

bool is_unsigned(int type) {
  return type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE || type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT ||
         type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
}

template <typename In, typename Out>
void convert(const char* bytes, const Layout& layout, Out* out) {
  for (size_t i = 0; i < layout.count; ++i) {
    for (size_t k = 0; k < layout.width; ++k, ++out) {
      In value;
      std::memcpy(&value, bytes + i * layout.stride + k * sizeof(In), sizeof(In));
      *out = static_cast<Out>(value);  // NOLINT(bugprone-signed-char-misuse): int8_t is a number here.
      if constexpr (std::is_integral_v<In> && std::is_floating_point_v<Out>) {
        if (layout.normalized) *out = std::max(*out / static_cast<Out>(std::numeric_limits<In>::max()), Out{-1});
      }
    }
  }
}

template <typename Out>
std::vector<Out> unpack(const std::string& place, std::string_view bytes, Layout layout) {
  const size_t element_size = layout.width * component_size(place, layout.component_type);
  if (layout.stride == 0) layout.stride = element_size;
  if (layout.stride < element_size)
    fail("{}: its stride of {} is less than its {} bytes", place, layout.stride, element_size);
  const uint64_t end = layout.offset + uint64_t{layout.count - 1} * layout.stride + element_size;
  if (end > bytes.size())
    fail("{}: its {} elements end at byte {}, beyond its buffer view ({} bytes)", place, layout.count, end,
         bytes.size());
  std::vector<Out> numbers(layout.count * layout.width);
  // clang-format off
  const auto convert_all =
      layout.component_type == TINYGLTF_COMPONENT_TYPE_BYTE ? convert<int8_t, Out> :
      layout.component_type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE ? convert<uint8_t, Out> :
      layout.component_type == TINYGLTF_COMPONENT_TYPE_SHORT ? convert<int16_t, Out> :
      layout.component_type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT ? convert<uint16_t, Out> :
      layout.component_type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT ? convert<uint32_t, Out> : convert<float, Out>;
  // clang-format on
  convert_all(bytes.data() + layout.offset, layout, numbers.data());
  return numbers;
}

// The offsets come from the JSON, because tinygltf holds them as int.
template <typename Out>
void apply_sparse(const Document& document, const std::string& place, const Json& sparse, const Layout& dense,
                  std::vector<Out>& numbers) {
  const auto count = sparse["count"].get<size_t>();
  if (count == 0 || count > dense.count) fail("{}: it has {} sparse values for {} elements", place, count, dense.count);
  const auto view = [&](const char* part) { return document.buffers.view(sparse[part]["bufferView"].get<size_t>()); };
  const auto offset = [&](const char* part) { return sparse[part].value("byteOffset", size_t{0}); };
  const int index_type = sparse["indices"]["componentType"].get<int>();
  if (!is_unsigned(index_type)) fail("{}: its sparse indices are not unsigned integers", place);
  const auto indices =
      unpack<uint32_t>(place + ", sparse indices", view("indices"), {count, 1, index_type, false, offset("indices")});
  const auto values = unpack<Out>(place + ", sparse values", view("values"),
                                  {count, dense.width, dense.component_type, dense.normalized, offset("values")});
  for (size_t i = 0; i < count; ++i) {
    if (indices[i] >= dense.count)
      fail("{}: sparse index {} is out of range ({} elements)", place, indices[i], dense.count);
    std::copy_n(&values[i * dense.width], dense.width, &numbers[indices[i] * dense.width]);
  }
}

template <typename Out>
std::vector<Out> read_numbers(const Document& document, const Source& source, size_t width) {
  const auto index = static_cast<size_t>(source.accessor);
  const tinygltf::Accessor& accessor = document.model.accessors[index];
  const std::string place = fmt::format("{}, accessor {}", source.place, index);
  if (width_of(accessor) != width || accessor.type == TINYGLTF_TYPE_MAT2) {
    fail("{}: its type must have {} numbers, and cannot be {}", place, width,
         document.json["accessors"][index]["type"].get<std::string>());
  }
  if (std::is_integral_v<Out> && (!is_unsigned(accessor.componentType) || accessor.normalized)) {
    fail("{}: it must hold unsigned integers that are not normalised", place);
  }
  if (accessor.count == 0) return {};
  document.buffers.spend(place, uint64_t{accessor.count} * width);

  Layout layout = {accessor.count, width, accessor.componentType, accessor.normalized};
  const auto view = static_cast<size_t>(accessor.bufferView);
  std::vector<Out> numbers;
  if (source.decoded != nullptr) {
    numbers = unpack<Out>(place, *source.decoded, layout);
  } else if (view + 1 == document.model.bufferViews.size()) {
    numbers.resize(layout.count * width);
  } else {
    layout.offset = accessor.byteOffset;
    layout.stride = document.model.bufferViews[view].byteStride;
    numbers = unpack<Out>(place, document.buffers.view(view), layout);
  }
  const Json& sparse = member(document.json["accessors"][index], "sparse");
  if (!sparse.is_null()) apply_sparse(document, place, sparse, layout, numbers);
  return numbers;
}

}  // namespace

size_t width_of(const tinygltf::Accessor& accessor) {
  return static_cast<size_t>(tinygltf::GetNumComponentsInType(static_cast<uint32_t>(accessor.type)));
}

size_t component_size(const std::string& place, int component_type) {
  if (component_type < TINYGLTF_COMPONENT_TYPE_BYTE || component_type > TINYGLTF_COMPONENT_TYPE_FLOAT ||
      component_type == TINYGLTF_COMPONENT_TYPE_INT) {
    fail("{}: glTF has no component type {}", place, component_type);
  }
  return static_cast<size_t>(tinygltf::GetComponentSizeInBytes(static_cast<uint32_t>(component_type)));
}

std::vector<float> read_floats(const Document& document, const Source& source, size_t width) {
  return read_numbers<float>(document, source, width);
}

std::vector<uint32_t> read_integers(const Document& document, const Source& source, size_t width) {
  return read_numbers<uint32_t>(document, source, width);
}

}  // namespace cooker::gltf
