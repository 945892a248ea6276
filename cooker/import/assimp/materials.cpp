// Materials, their textures, and the file's credit. No texture file is opened.
#include <algorithm>
#include <span>

#include <assimp/commonMetaData.h>

#include "import/assimp/convert.hpp"
#include "import/looks.hpp"
#include "import/paths.hpp"

namespace cooker::assimp {
namespace {

TextureUse use_of(aiTextureType type) {
  switch (type) {
    case aiTextureType_DIFFUSE:
    case aiTextureType_BASE_COLOR:
      return TextureUse::kBaseColor;
    case aiTextureType_OPACITY:
      return TextureUse::kOpacity;
    case aiTextureType_NORMALS:
    case aiTextureType_NORMAL_CAMERA:
      return TextureUse::kNormal;
    case aiTextureType_EMISSIVE:
    case aiTextureType_EMISSION_COLOR:
      return TextureUse::kEmissive;
    case aiTextureType_AMBIENT_OCCLUSION:
    case aiTextureType_LIGHTMAP:
      return TextureUse::kOcclusion;
    case aiTextureType_METALNESS:
      return TextureUse::kMetallic;
    case aiTextureType_DIFFUSE_ROUGHNESS:
      return TextureUse::kRoughness;
    default:
      return TextureUse::kOther;
  }
}

uint32_t image_named(Conversion& conversion, const aiString& name) {
  std::vector<Image>& images = conversion.scene.images;
  const auto [entry, added] = conversion.images_by_name.emplace(name.C_Str(), static_cast<uint32_t>(images.size()));
  if (!added) return entry->second;
  Image& image = images.emplace_back();
  const aiTexture* embedded = conversion.source.GetEmbeddedTexture(name.C_Str());
  const std::string path = with_forward_slashes(to_string(embedded != nullptr ? embedded->mFilename : name));
  if (!path.empty()) image.paths = {path};
  // A height of zero marks a whole file. Otherwise it is bare pixels, which glTF cannot hold.
  if (embedded != nullptr && embedded->mHeight == 0 && embedded->pcData != nullptr)
    image.bytes.assign(reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth);
  return entry->second;
}

void add_texture(Conversion& conversion, const aiMaterial& source, aiTextureType type, unsigned layer,
                 Material& material) {
  aiString name;
  if (source.Get(AI_MATKEY_TEXTURE(type, layer), name) != aiReturn_SUCCESS || name.length == 0) return;
  int set = 0, wrap_u = aiTextureMapMode_Wrap, wrap_v = aiTextureMapMode_Wrap;
  aiUVTransform transform;
  source.Get(AI_MATKEY_UVWSRC(type, layer), set);
  source.Get(AI_MATKEY_MAPPINGMODE_U(type, layer), wrap_u);
  source.Get(AI_MATKEY_MAPPINGMODE_V(type, layer), wrap_v);
  source.Get(AI_MATKEY_UVTRANSFORM(type, layer), transform);
  const auto wrap_of = [](int mode) {
    return mode == aiTextureMapMode_Wrap     ? Wrap::kRepeat
           : mode == aiTextureMapMode_Mirror ? Wrap::kMirror
                                             : Wrap::kClamp;
  };
  Texture texture{.use = use_of(type),
                  .source_use = aiTextureTypeToString(type),
                  .image = image_named(conversion, name),
                  .texcoord_set = static_cast<uint32_t>(std::max(set, 0)),
                  .wrap = {wrap_of(wrap_u), wrap_of(wrap_v)}};
  set_upward_uv_transform(texture, {transform.mScaling.x, transform.mScaling.y},
                          {transform.mTranslation.x, transform.mTranslation.y});
  if (transform.mRotation != 0) note_left_out(conversion.scene, "the rotation of textures");
  add_texture(material, std::move(texture));
}

Material convert_material(Conversion& conversion, const aiMaterial& source) {
  aiColor4D color(1, 1, 1, 1);
  aiColor3D emissive(0, 0, 0);
  float opacity = 1;
  int two_sided = 0;
  source.Get(AI_MATKEY_COLOR_DIFFUSE, color);
  source.Get(AI_MATKEY_COLOR_EMISSIVE, emissive);
  source.Get(AI_MATKEY_OPACITY, opacity);
  source.Get(AI_MATKEY_TWOSIDED, two_sided);
  const bool blended = opacity < 1 || source.GetTextureCount(aiTextureType_OPACITY) > 0;
  Material material{.name = to_string(source.GetName()),
                    .base_color = {to_color_range(color.r), to_color_range(color.g), to_color_range(color.b),
                                   to_color_range(opacity)},
                    .alpha_mode = blended ? AlphaMode::kBlend : AlphaMode::kOpaque,
                    .double_sided = two_sided != 0,
                    .emissive = {to_color_range(emissive.r), to_color_range(emissive.g), to_color_range(emissive.b)}};
  for (const aiMaterialProperty* property : std::span(source.mProperties, source.mNumProperties)) {
    if (property->mKey == aiString(_AI_MATKEY_TEXTURE_BASE) && property->mSemantic <= AI_TEXTURE_TYPE_MAX)
      add_texture(conversion, source, static_cast<aiTextureType>(property->mSemantic), property->mIndex, material);
  }
  return material;
}

}  // namespace

void convert_materials(Conversion& conversion) {
  const aiScene& source = conversion.source;
  Scene& scene = conversion.scene;
  for (const aiMaterial* material : std::span(source.mMaterials, source.mNumMaterials))
    scene.materials.push_back(convert_material(conversion, *material));
  for (const char* key : {AI_METADATA_SOURCE_COPYRIGHT, "Author"}) {
    aiString text;
    if (source.mMetaData == nullptr || !source.mMetaData->Get(key, text) || text.length == 0) continue;
    scene.credit += (scene.credit.empty() ? "" : "; ") + to_string(text);
  }
  if (source.HasCameras()) note_left_out(scene, "cameras");
  if (source.HasLights()) note_left_out(scene, "lights");
}

}  // namespace cooker::assimp
