#include "import/fbx/materials.hpp"

#include <algorithm>
#include <cctype>

#include "import/looks.hpp"
#include "import/paths.hpp"
#include "import/text.hpp"

namespace cooker::fbx {
namespace {

// Exporters disagree on TransparencyFactor, so the Opacity that most of them add for old readers comes first.
double read_opacity(const Object& source) {
  const glm::dvec3 passed = source.vector("TransparentColor", glm::dvec3(0)) * source.real("TransparencyFactor", 1);
  return source.real("Opacity", 1 - (passed.x + passed.y + passed.z) / 3);
}

// Each tool's materials name their inputs differently: DiffuseColor, Maya|baseColor, 3dsMax|main|base_color_map.
TextureUse use_of(std::string_view property) {
  std::string name;
  for (const char c : property.substr(property.rfind('|') + 1)) {
    if (c != '_') name += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  if (name.starts_with("tex")) name.erase(0, 3);
  if (name.ends_with("map")) name.resize(name.size() - 3);
  using enum TextureUse;
  constexpr std::pair<std::string_view, TextureUse> kUses[] = {{"diffusecolor", kBaseColor},
                                                               {"basecolor", kBaseColor},
                                                               {"color", kBaseColor},
                                                               {"transparentcolor", kOpacity},
                                                               {"transparencyfactor", kOpacity},
                                                               {"opacity", kOpacity},
                                                               {"alpha", kOpacity},
                                                               {"cutout", kOpacity},
                                                               {"normal", kNormal},
                                                               {"norm", kNormal},
                                                               {"normalcamera", kNormal},
                                                               {"emissivecolor", kEmissive},
                                                               {"emissive", kEmissive},
                                                               {"emission", kEmissive},
                                                               {"emissioncolor", kEmissive},
                                                               {"emitcolor", kEmissive},
                                                               {"ao", kOcclusion},
                                                               {"ambientocclusion", kOcclusion},
                                                               {"metalness", kMetallic},
                                                               {"metallic", kMetallic},
                                                               {"basemetalness", kMetallic},
                                                               {"roughness", kRoughness},
                                                               {"specularroughness", kRoughness}};
  for (const auto& [known, use] : kUses) {
    if (name == known) return use;
  }
  return kOther;
}

// Where a Texture or a Video says that its file is: the path from the FBX file's folder, then the artist's own.
std::vector<std::string> paths_of(const Document& document, const Object& source) {
  std::vector<std::string> paths;
  for (const std::string_view key : {"RelativeFilename", "FileName", "Filename"}) {
    const std::string path = with_forward_slashes(document.decode(source.record[key].text()));
    if (!path.empty() && std::find(paths.begin(), paths.end(), path) == paths.end()) paths.push_back(path);
  }
  return paths;
}

// The text form has base64, in one string or several. An image that is damaged is left out: no bound depends on it.
std::string embedded_bytes(const Record& content, bool binary) {
  std::string bytes;
  for (size_t i = 0; i < content.values.size(); ++i) {
    const std::optional<std::string> part = binary ? std::string(content.text(i)) : decode_base64(content.text(i));
    if (!part) return {};
    bytes += *part;
  }
  return bytes;
}

}  // namespace

Materials::Materials(Conversion& conversion) : conversion_(conversion) {
  for (const Object& video : conversion.document.objects) {
    if (video.type != "Video" || video.record["Content"].text().empty()) continue;
    for (const std::string& path : paths_of(conversion.document, video))
      contents_.emplace(path, &video.record["Content"]);
  }
}

// kNone for a texture that is computed, and has no file.
uint32_t Materials::image_of(const Object& texture) {
  const Document& document = conversion_.document;
  Image image{paths_of(document, texture)};
  const std::vector<const Object*> videos = texture.parts_of("Video");
  const std::vector<std::string> video_paths = videos.empty() ? image.paths : paths_of(document, *videos[0]);
  if (image.paths.empty()) image.paths = video_paths;
  if (image.paths.empty()) return kNone;

  std::vector<Image>& images = conversion_.scene.images;
  const auto [entry, added] = images_.emplace(image.paths.back(), static_cast<uint32_t>(images.size()));
  if (!added) return entry->second;
  if (const auto found = contents_.find((video_paths.empty() ? image.paths : video_paths).back());
      found != contents_.end()) {
    image.bytes = embedded_bytes(*found->second, document.file.binary);
    conversion_.budget.spend(texture.place(), image.bytes.size() / 8);
  }
  images.push_back(std::move(image));
  return entry->second;
}

void Materials::add_file_texture(const Object& source, std::string_view property, const Geometry& geometry,
                                 Material& material) {
  conversion_.budget.spend(source.place(), 32 + material.textures.size());
  Texture texture{.use = use_of(property), .source_use = valid_utf8(property), .image = image_of(source)};
  if (texture.use == TextureUse::kOpacity) material.alpha_mode = AlphaMode::kBlend;
  if (texture.image == kNone) return note_left_out(conversion_.scene, "procedural textures");
  const std::string_view set = source.property("UVSet").text(kPropertyValue);
  const auto named = std::find_if(geometry.texcoords.begin(), geometry.texcoords.end(),
                                  [&](const Attribute& texcoords) { return texcoords.name == set; });
  if (named != geometry.texcoords.end())
    texture.texcoord_set = static_cast<uint32_t>(named - geometry.texcoords.begin());
  const auto wrap = [&](std::string_view key) { return source.integer(key, 0) == 0 ? Wrap::kRepeat : Wrap::kClamp; };
  texture.wrap = {wrap("WrapModeU"), wrap("WrapModeV")};
  set_upward_uv_transform(texture, source.vector("Scaling", glm::dvec3(1)),
                          source.vector("Translation", glm::dvec3(0)));
  if (source.vector("Rotation", glm::dvec3(0)) != glm::dvec3(0))
    note_left_out(conversion_.scene, "the rotation of textures");
  add_texture(material, std::move(texture));
}

Material Materials::read(const Object& source, const Geometry& geometry) {
  const glm::dvec3 color = source.vector("DiffuseColor", glm::dvec3(1)) * source.real("DiffuseFactor", 1);
  const glm::dvec3 glow = source.vector("EmissiveColor", glm::dvec3(0)) * source.real("EmissiveFactor", 1);
  const float opacity = to_color_range(read_opacity(source));
  Material material{.name = source.name,
                    .base_color = {to_color_range(color.x), to_color_range(color.y), to_color_range(color.z), opacity},
                    .alpha_mode = opacity < 1 ? AlphaMode::kBlend : AlphaMode::kOpaque,
                    .emissive = {to_color_range(glow.x), to_color_range(glow.y), to_color_range(glow.z)}};
  for (const Connection& input : source.parts) {
    if (input.object->type == "Texture") add_file_texture(*input.object, input.property, geometry, material);
    if (input.object->type != "LayeredTexture") continue;
    for (const Object* layer : input.object->parts_of("Texture"))
      add_file_texture(*layer, input.property, geometry, material);
  }
  return material;
}

uint32_t Materials::index_of(const Object* source, const Geometry& geometry) {
  std::vector<Material>& materials = conversion_.scene.materials;
  const auto [entry, added] = known_.emplace(source, static_cast<uint32_t>(materials.size()));
  if (added) {
    materials.push_back(source != nullptr ? read(*source, geometry)
                                          : Material{.name = "DefaultMaterial", .base_color = {0.8F, 0.8F, 0.8F, 1}});
  }
  return entry->second;
}

void read_credit_and_omissions(Conversion& conversion) {
  const Document& document = conversion.document;
  const Record& about = document.file.root["FBXHeaderExtension"]["SceneInfo"]["MetaData"];
  conversion.scene.credit = document.decode(about["Author"].text());
  for (const Model& model : conversion.models) {
    if (model.object->owners.empty()) continue;  // The tool's own views.
    if (model.object->subtype == "Camera") note_left_out(conversion.scene, "cameras");
    if (model.object->subtype == "Light") note_left_out(conversion.scene, "lights");
  }
}

}  // namespace cooker::fbx
