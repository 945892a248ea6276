#include "pipeline/emit.hpp"

#include <algorithm>

#include "import/gltf/container.hpp"
#include "import/gltf/reader.hpp"
#include "import/gltf/uri.hpp"
#include "import/import.hpp"
#include "import/read_file.hpp"
#include "import/text.hpp"
#include "output/glb_boxes.hpp"
#include "output/glb_patch.hpp"
#include "output/glb_scene.hpp"
#include "pipeline/texture_files.hpp"
#include "pipeline/write_file.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

GlbDocument document_from_scene(const fs::path& model, const Scene& scene, GlbMark& mark) {
  TextureFiles textures(model);
  GlbDocument document = to_document(
      scene, [&](const Image& image) { return textures.load(image); }, mark.warnings);
  textures.warn(mark.warnings);
  mark.files = textures.files();
  return document;
}

// The source is read a second time, unrepaired, so that whatever cooking has changed shows as a difference.
GlbDocument document_from_gltf(const fs::path& model, const Scene& scene, GlbMark& mark) {
  const Limits limits;
  const std::string bytes = read_asset_file(model, limits.file_bytes);
  Imported written = read_gltf(bytes, model.parent_path(), limits);
  const gltf::Chunks chunks = gltf::split_container(bytes);
  const auto load = [&](std::string_view uri) {
    try {
      return gltf::load_uri(uri, model.parent_path(), limits.file_bytes, [&](const std::string& name) {
        if (std::find(mark.files.begin(), mark.files.end(), name) == mark.files.end()) mark.files.push_back(name);
      });
    } catch (const AssetError&) {
      return std::string();
    }
  };
  const GltfSource source{valid_utf8(decode_text(chunks.json).value_or("")), chunks.binary, std::move(written.scene),
                          load};
  try {
    GlbDocument document = patch_document(source, scene, mark.warnings);
    remove_boxes(document.json);
    // The bounds depend on these too, so their hash covers them.
    for (const std::string& file : written.referenced_files) std::erase(mark.files, file);
    return document;
  } catch (const GltfJson::exception& error) {
    fail("its document cannot be emitted: {}", printable(error.what()));
  }
}

// A texture that cannot be read fails no cook, so that counts as its contents.
std::string hash_of_files(const Inputs& inputs, const GlbMark& mark) {
  std::string hash;
  for (const std::string& entry : referenced_files(mark)) {
    try {
      hash = input_hash(hash, inputs, {&entry, 1});
    } catch (const AssetError&) {
      hash += " unreadable";
      hash = input_hash(hash, inputs, {});
    }
  }
  return hash;
}

}  // namespace

EmittedGltf emit_gltf(const Inputs& inputs, const Scene& scene, const Cooked& cooked, const std::string& bounds_hash,
                      bool with_boxes) {
  const fs::path& model = inputs[0];
  GlbMark mark{.input_hash = bounds_hash, .has_boxes = with_boxes};
  const bool from_gltf = is_gltf(model) || read_start(model, 4) == "glTF";
  GlbDocument document = from_gltf ? document_from_gltf(model, scene, mark) : document_from_scene(model, scene, mark);
  if (with_boxes) embed_boxes(scene, cooked, document.json);
  mark.files_hash = hash_of_files(inputs, mark);
  std::string bytes = to_marked_glb(std::move(document), mark);
  return {std::move(bytes), std::move(mark)};
}

std::optional<GlbMark> mark_if_current(const fs::path& path, const Inputs& inputs, const std::string& bounds_hash,
                                       bool with_boxes) {
  std::optional<GlbMark> mark = intact_model_mark(read_if_present(path).value_or(""));
  if (!mark || mark->input_hash != bounds_hash || mark->has_boxes != with_boxes) return std::nullopt;
  if (mark->files_hash != hash_of_files(inputs, *mark)) return std::nullopt;
  return mark;
}

std::vector<std::string> referenced_files(const GlbMark& mark) {
  std::vector<std::string> entries;
  entries.reserve(mark.files.size());
  for (const std::string& file : mark.files) entries.push_back(to_entry(0, file));
  return entries;
}

}  // namespace cooker
