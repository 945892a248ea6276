#include "pipeline/scene_codec.hpp"

#include <cstring>
#include <type_traits>

namespace cooker {
namespace {

template <typename T, typename Plain>
concept Is = std::is_same_v<std::remove_const_t<T>, Plain>;

// A structured binding names every member, so adding one to the scene fails to compile until it is added here.
// clang-format off
void members(Is<Node> auto& x, auto& io) { auto& [a, b, c, d, e, f, g, h, i, j] = x; io(a, b, c, d, e, f, g, h, i, j); }
void members(Is<Image> auto& x, auto& io) { auto& [a, b] = x; io(a, b); }
void members(Is<Texture> auto& x, auto& io) { auto& [a, b, c, d, e, f, g] = x; io(a, b, c, d, e, f, g); }
void members(Is<Material> auto& x, auto& io) {
  auto& [a, b, c, d, e, f, g, h, i, j, k, l] = x;
  io(a, b, c, d, e, f, g, h, i, j, k, l);
}
void members(Is<MorphTarget> auto& x, auto& io) { auto& [a, b] = x; io(a, b); }
void members(Is<Primitive> auto& x, auto& io) {
  auto& [a, b, c, d, e, f, g, h, i, j, k, l, m] = x;
  io(a, b, c, d, e, f, g, h, i, j, k, l, m);
}
void members(Is<Mesh> auto& x, auto& io) { auto& [a, b, c] = x; io(a, b, c); }
void members(Is<Skin> auto& x, auto& io) { auto& [a, b, c] = x; io(a, b, c); }
void members(Is<Channel> auto& x, auto& io) { auto& [a, b, c, d, e, f] = x; io(a, b, c, d, e, f); }
void members(Is<Clip> auto& x, auto& io) { auto& [a, b, c, d] = x; io(a, b, c, d); }
void members(Is<Scene> auto& x, auto& io) { auto& [a, b, c, d, e, f, g, h, i] = x; io(a, b, c, d, e, f, g, h, i); }
void members(Is<Imported> auto& x, auto& io) { auto& [a, b, c, d] = x; io(a, b, c, d); }
// clang-format on

struct Writer {
  std::string bytes;

  void copy(const void* data, size_t size) { bytes.append(static_cast<const char*>(data), size); }
  void size_of(const auto& list) { (*this)(list.size()); }
  void operator()(const auto&... values);
};

struct Reader {
  std::string_view bytes;

  void need(size_t size) const {
    if (size > bytes.size()) fail("the import ended early");
  }
  void copy(void* data, size_t size) {
    need(size);
    if (size > 0) std::memcpy(data, bytes.data(), size);
    bytes.remove_prefix(size);
  }
  void size_of(auto& list) {
    size_t size = 0;
    copy(&size, sizeof size);
    need(size);
    list.resize(size);
  }
  void operator()(auto&... values);
};

template <typename T>
void transfer(T& value, auto& io) {
  if constexpr (std::is_trivially_copyable_v<T>) {
    io.copy(&value, sizeof value);
  } else if constexpr (requires { value.size(); }) {
    io.size_of(value);
    if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
      io.copy(value.data(), value.size() * sizeof(typename T::value_type));
    } else {
      for (auto& item : value) transfer(item, io);
    }
  } else {
    members(value, io);
  }
}

void Writer::operator()(const auto&... values) { (transfer(values, *this), ...); }
void Reader::operator()(auto&... values) { (transfer(values, *this), ...); }

}  // namespace

std::string encode(const Imported& imported) {
  Writer writer;
  writer(imported);
  return std::move(writer.bytes);
}

Imported decode(std::string_view bytes) {
  Imported imported;
  Reader{bytes}(imported);
  return imported;
}

}  // namespace cooker
