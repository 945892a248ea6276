#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "output/glb_buffer.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Gives the PNG or JPEG file for one of a scene's images, or nothing.
using ImageLoader = std::function<std::string(const Image&)>;

/// Writes a scene's materials, and the textures, samplers and images that they use.
class MaterialWriter {
 public:
  /// Without `load_image` there are no textures.
  MaterialWriter(const Scene& scene, ImageLoader load_image, GlbBuffer& buffer, GltfJson& document,
                 std::set<std::string>& extensions);

  void write_all();

  /// How many sets of texture coordinates a primitive needs under this material, which may be kNone.
  size_t texcoord_sets(uint32_t material) const { return material == kNone ? 0 : texcoord_sets_[material]; }

  /// What the source calls the textures that glTF has no place for.
  const std::set<std::string>& lost_uses() const { return lost_uses_; }

 private:
  GltfJson material_json(const Material& material);
  void add_textures(const Material& material, GltfJson& json);
  bool add_texture(const Texture* texture, GltfJson& owner, const char* key);
  std::optional<size_t> image_index(uint32_t image);
  size_t index_in(const char* list, const GltfJson& entry);

  const Scene& scene_;
  const ImageLoader load_image_;
  GlbBuffer& buffer_;
  GltfJson& document_;
  std::set<std::string>& extensions_;
  std::map<uint32_t, std::optional<size_t>> images_;  // From the scene's number to the document's.
  std::vector<size_t> texcoord_sets_;                 // By material.
  std::set<std::string> lost_uses_;
};

}  // namespace cooker
