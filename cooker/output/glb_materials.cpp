#include "output/glb_materials.hpp"

#include <algorithm>
#include <array>

#include "output/image_type.hpp"

namespace cooker {
namespace {

const Texture* texture_for(const Material& material, TextureUse use) {
  const auto found = std::find_if(material.textures.begin(), material.textures.end(),
                                  [&](const Texture& texture) { return texture.use == use; });
  return found == material.textures.end() ? nullptr : &*found;
}

bool share_an_image(const Texture* a, const Texture* b) { return a != nullptr && b != nullptr && a->image == b->image; }

// glTF's numbers for REPEAT, CLAMP_TO_EDGE and MIRRORED_REPEAT.
int wrap_code(Wrap wrap) { return std::array{10497, 33071, 33648}[static_cast<size_t>(wrap)]; }

}  // namespace

MaterialWriter::MaterialWriter(const Scene& scene, ImageLoader load_image, GlbBuffer& buffer, GltfJson& document,
                               std::set<std::string>& extensions)
    : scene_(scene),
      load_image_(std::move(load_image)),
      buffer_(buffer),
      document_(document),
      extensions_(extensions) {}

void MaterialWriter::write_all() {
  for (const Material& material : scene_.materials) {
    texcoord_sets_.push_back(0);
    GltfJson json = material_json(material);
    if (load_image_) add_textures(material, json);
    document_["materials"].push_back(std::move(json));
  }
}

GltfJson MaterialWriter::material_json(const Material& material) {
  const glm::vec4& color = material.base_color;
  GltfJson json = {{"name", material.name},
                   {"pbrMetallicRoughness",
                    {{"baseColorFactor", {color.r, color.g, color.b, color.a}},
                     {"metallicFactor", material.metallic},
                     {"roughnessFactor", material.roughness}}},
                   {"alphaMode", std::array{"OPAQUE", "MASK", "BLEND"}[static_cast<size_t>(material.alpha_mode)]},
                   {"doubleSided", material.double_sided}};
  const auto extension = [&](const char* name) -> GltfJson& {
    extensions_.insert(name);
    return json["extensions"][name] = GltfJson::object();
  };
  if (material.alpha_mode == AlphaMode::kMask) json["alphaCutoff"] = material.alpha_cutoff;
  if (material.emissive != glm::vec3(0))
    json["emissiveFactor"] = {material.emissive.r, material.emissive.g, material.emissive.b};
  if (material.transmission > 0) extension("KHR_materials_transmission")["transmissionFactor"] = material.transmission;
  if (material.unlit) extension("KHR_materials_unlit");
  return json;
}

// In the source a texture takes the place of a value. In glTF it multiplies that value, which so becomes 1.
void MaterialWriter::add_textures(const Material& material, GltfJson& json) {
  const Texture* color = texture_for(material, TextureUse::kBaseColor);
  const Texture* opacity = texture_for(material, TextureUse::kOpacity);
  const Texture* metallic = texture_for(material, TextureUse::kMetallic);
  const Texture* roughness = texture_for(material, TextureUse::kRoughness);
  add_texture(texture_for(material, TextureUse::kNormal), json, "normalTexture");
  add_texture(texture_for(material, TextureUse::kOcclusion), json, "occlusionTexture");
  if (add_texture(texture_for(material, TextureUse::kEmissive), json, "emissiveTexture"))
    json["emissiveFactor"] = {1, 1, 1};

  GltfJson& pbr = json["pbrMetallicRoughness"];
  if (add_texture(color, pbr, "baseColorTexture")) pbr["baseColorFactor"] = {1, 1, 1, material.base_color.a};
  // glTF reads roughness and metalness from one image, and images are never decoded here. A grey image of roughness
  // will do where it is the image of metalness too, or where a factor of zero can switch metalness off.
  const bool packed = share_an_image(metallic, roughness);
  const bool roughness_fits = metallic != nullptr || material.metallic == 0;
  if (roughness_fits && add_texture(roughness, pbr, "metallicRoughnessTexture")) {
    pbr["roughnessFactor"] = 1;
    pbr["metallicFactor"] = packed ? 1 : 0;
  }

  for (const Texture& texture : material.textures) {
    const bool lost = texture.use == TextureUse::kOther || (&texture == opacity && !share_an_image(opacity, color)) ||
                      (&texture == metallic && !packed) || (&texture == roughness && !roughness_fits);
    if (lost) lost_uses_.insert(texture.source_use);
  }
}

// Returns whether there is such a texture, and its image was found.
bool MaterialWriter::add_texture(const Texture* texture, GltfJson& owner, const char* key) {
  if (texture == nullptr) return false;
  const std::optional<size_t> image = image_index(texture->image);
  if (!image) return false;
  const size_t sampler =
      index_in("samplers", {{"wrapS", wrap_code(texture->wrap[0])}, {"wrapT", wrap_code(texture->wrap[1])}});
  GltfJson use = {{"index", index_in("textures", {{"sampler", sampler}, {"source", *image}})}};
  // Meshes are given every set up to this one, so a number from a damaged file must not pass.
  constexpr uint32_t kMostSets = 32;
  const uint32_t set = texture->texcoord_set < kMostSets ? texture->texcoord_set : 0;
  if (set != 0) use["texCoord"] = set;
  if (texture->scale != glm::vec2(1) || texture->offset != glm::vec2(0)) {
    extensions_.insert("KHR_texture_transform");
    use["extensions"]["KHR_texture_transform"] = {{"offset", {texture->offset.x, texture->offset.y}},
                                                  {"scale", {texture->scale.x, texture->scale.y}}};
  }
  owner[key] = std::move(use);
  texcoord_sets_.back() = std::max(texcoord_sets_.back(), size_t{1} + set);
  return true;
}

std::optional<size_t> MaterialWriter::image_index(uint32_t image) {
  const auto [known, is_new] = images_.try_emplace(image);
  if (!is_new) return known->second;
  const std::string bytes = load_image_(scene_.images[image]);
  if (bytes.empty()) return std::nullopt;
  GltfJson json = {{"mimeType", image_type(bytes)}, {"bufferView", buffer_.add_view(bytes)}};
  // Engines name the texture by it. Its folders are the artist's business.
  if (const std::vector<std::string>& paths = scene_.images[image].paths; !paths.empty())
    json["name"] = paths[0].substr(paths[0].rfind('/') + 1);
  return known->second = index_in("images", json);
}

// Adds the entry to one of the document's lists, unless it is there.
size_t MaterialWriter::index_in(const char* list, const GltfJson& entry) {
  const std::span<GltfJson> entries = elements_at(document_, {list});
  const auto index = static_cast<size_t>(std::find(entries.begin(), entries.end(), entry) - entries.begin());
  if (index == entries.size()) document_[list].push_back(entry);
  return index;
}

}  // namespace cooker
