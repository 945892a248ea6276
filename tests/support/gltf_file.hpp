// Writes glTF text by hand, so that tests of the reader can use what the cooker's own writer never does.
#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

namespace cooker {

/// It starts as one triangle, (0, 0, 0), (1, 0, 0), (0, 1, 0), in accessor 0, mesh 0 and node 0.
struct GltfFile {
  GltfFile();

  /// Adds a buffer view and returns its index.
  size_t view(std::string_view data);

  /// Adds an accessor of a type such as "VEC3", with a view of its own, and returns its index.
  template <typename T>
  size_t accessor(const std::string& type, const std::vector<T>& values, bool normalized = false) {
    const int code = std::is_same_v<T, float> ? 5126
                     : sizeof(T) == 4         ? 5125
                                              : 5118 + 2 * sizeof(T) + std::is_unsigned_v<T>;
    return add_accessor(type, code, values.size(), view(bytes_of(values)), normalized);
  }

  /// Gives the triangle a skin of two joints, nodes 1 and 2. Every vertex has weight slots for joints 0, 1, 0, 0.
  void skin(size_t weights_accessor);
  /// Adds a clip with one channel and returns it.
  nlohmann::json& animate(size_t node, const std::string& path, const std::vector<float>& times, size_t values_accessor,
                          const std::string& interpolation = "LINEAR");
  void require(const std::string& extension);
  nlohmann::json& primitive() { return json["meshes"][0]["primitives"][0]; }

  /// The file. Without a URI, the buffer is embedded.
  std::string text(const std::string& buffer_uri = {}) const;

  template <typename T>
  static std::string bytes_of(const std::vector<T>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
  }

  nlohmann::json json;
  std::string buffer;

 private:
  size_t add_accessor(const std::string& type, int component_type, size_t numbers, size_t view, bool normalized);
};

}  // namespace cooker
