#include "import/gltf/accessors.hpp"

#include <algorithm>
#include <limits>
#include <type_traits>

namespace cooker::gltf {
namespace {

struct Layout {
  size_t count, width;
  Component component;
  bool normalized;
  size_t offset = 0, stride = 0;  // A stride of zero means tightly packed.
};

Component to_component(const Value& value) {
  const uint32_t code = value.whole();
  constexpr uint32_t kInt32 = 5124;
  if (code < static_cast<uint32_t>(Component::kInt8) || code > static_cast<uint32_t>(Component::kFloat) ||
      code == kInt32) {
    fail("{}: glTF has no component type {}", value.path(), code);
  }
  return static_cast<Component>(code);
}

size_t width_of_type(std::string_view type) {
  constexpr std::pair<std::string_view, size_t> kWidths[] = {
      {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
  for (const auto& [name, width] : kWidths) {
    if (type == name) return width;
  }
  return 0;
}

bool is_unsigned(Component component) {
  return with_type_of(component, [](auto zero) { return std::is_unsigned_v<decltype(zero)>; });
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

// `what` names the elements for messages.
template <typename Out>
std::vector<Out> unpack(std::string_view what, std::string_view bytes, Layout layout) {
  const size_t element_size = layout.width * with_type_of(layout.component, [](auto zero) { return sizeof zero; });
  if (layout.stride == 0) layout.stride = element_size;
  if (layout.stride < element_size) fail("its stride of {} is less than its {} bytes", layout.stride, element_size);
  const uint64_t end = layout.offset + uint64_t{layout.count - 1} * layout.stride + element_size;
  if (end > bytes.size())
    fail("its {} {} end at byte {}, beyond its buffer view ({} bytes)", layout.count, what, end, bytes.size());
  std::vector<Out> numbers(layout.count * layout.width);
  with_type_of(layout.component,
               [&](auto zero) { convert<decltype(zero)>(bytes.data() + layout.offset, layout, numbers.data()); });
  return numbers;
}

template <typename Out>
void apply_sparse(const Document& document, const Value& sparse, const Layout& dense, std::vector<Out>& numbers) {
  const size_t count = sparse.required("count").whole();
  if (count == 0 || count > dense.count) fail("it has {} sparse values for {} elements", count, dense.count);
  const Value where = sparse.required("indices"), what = sparse.required("values");
  const Component index_type = to_component(where.required("componentType"));
  if (!is_unsigned(index_type)) fail("its sparse indices are not unsigned integers");
  const auto indices = unpack<uint32_t>("sparse indices", document.buffers.view(where.required("bufferView")).bytes,
                                        {count, 1, index_type, false, where["byteOffset"].whole()});
  const auto values = unpack<Out>("sparse values", document.buffers.view(what.required("bufferView")).bytes,
                                  {count, dense.width, dense.component, dense.normalized, what["byteOffset"].whole()});
  for (size_t i = 0; i < count; ++i) {
    if (indices[i] >= dense.count) fail("sparse index {} is out of range ({} elements)", indices[i], dense.count);
    std::copy_n(&values[i * dense.width], dense.width, &numbers[indices[i] * dense.width]);
  }
}

template <typename Out>
std::vector<Out> decode_numbers(const Document& document, const Accessor& accessor, size_t width) {
  if (accessor.width != width)
    fail("its type must have {} numbers, and cannot be {}", width, printable(accessor.json["type"].text()));
  if (std::is_integral_v<Out> && (!is_unsigned(accessor.component) || accessor.normalized))
    fail("it must hold unsigned integers that are not normalised");
  if (accessor.count == 0) return {};
  document.buffers.spend("its data", uint64_t{accessor.count} * width);

  Layout layout = {accessor.count, width, accessor.component, accessor.normalized};
  std::vector<Out> numbers;
  if (accessor.decoded) {
    numbers = unpack<Out>("elements", *accessor.decoded, layout);
  } else if (const Value reference = accessor.json["bufferView"]) {
    const BufferView view = document.buffers.view(reference);
    layout.offset = accessor.json["byteOffset"].whole();
    layout.stride = view.stride;
    numbers = unpack<Out>("elements", view.bytes, layout);
  } else {
    numbers.resize(layout.count * width);
  }
  if (const Value sparse = accessor.json["sparse"]) apply_sparse(document, sparse, layout, numbers);
  return numbers;
}

template <typename Out>
std::vector<Out> read_numbers(const Document& document, std::string_view place, std::string_view use,
                              const Accessor& accessor, size_t width) {
  try {
    return decode_numbers<Out>(document, accessor, width);
  } catch (const AssetError& error) {
    fail("{}, {}, accessor {}: {}", place, use, accessor.index, error.what());
  }
}

}  // namespace

Accessor find_accessor(const Document& document, const Value& reference) {
  const Value list = document.root["accessors"];
  const uint32_t index = reference.index_into(list, "accessors");
  const Value json = list.at(index);
  return {.json = json,
          .index = index,
          .count = json.required("count").whole(),
          .width = width_of_type(json.required("type").text()),
          .component = to_component(json.required("componentType")),
          .normalized = json["normalized"].flag()};
}

std::vector<float> read_floats(const Document& document, std::string_view place, std::string_view use,
                               const Accessor& accessor, size_t width) {
  return read_numbers<float>(document, place, use, accessor, width);
}

std::vector<uint32_t> read_integers(const Document& document, std::string_view place, std::string_view use,
                                    const Accessor& accessor, size_t width) {
  return read_numbers<uint32_t>(document, place, use, accessor, width);
}

}  // namespace cooker::gltf
