#include "import/fbx/reader.hpp"

#include <optional>

#include "import/fbx/convert.hpp"
#include "import/fbx/materials.hpp"
#include "import/text.hpp"

namespace cooker {
namespace {

// OriginalUpAxis is only what the authoring tool had before it converted the scene.
void read_up_axis(fbx::Conversion& conversion) {
  const fbx::Record& settings = conversion.document.file.root["GlobalSettings"];
  const fbx::Record& property = fbx::find_property(settings, "UpAxis");
  int64_t axis = property.has_number(fbx::kPropertyValue) ? property.integer(fbx::kPropertyValue) : 1;
  if (axis < 0 || axis > 2) {
    conversion.warn("up axis", fmt::format("its UpAxis is {}, which is not 0, 1 or 2, so root motion takes Y for up; "
                                           "export it again",
                                           axis));
    axis = 1;
  }
  const bool is_negative = fbx::find_property(settings, "UpAxisSign").integer(fbx::kPropertyValue) < 0;
  conversion.scene.up = glm::dvec3(0);
  conversion.scene.up[static_cast<int>(axis)] = is_negative ? -1 : 1;
}

}  // namespace

bool looks_like_fbx(std::string_view bytes) {
  return bytes.starts_with(fbx::kBinaryMagic) || bytes.substr(0, 1024).find("FBXHeaderExtension:") != bytes.npos;
}

Imported read_fbx(std::string_view bytes, const Limits& limits) {
  // Text that has been through an editor may have a byte-order mark, or be UTF-16.
  const bool plain = bytes.starts_with(fbx::kBinaryMagic) || bytes.starts_with("; FBX");
  const std::optional<std::string> text = plain ? std::nullopt : decode_text(bytes);
  if (text) bytes = *text;
  fbx::Budget budget(limits);
  const fbx::Document document(bytes, budget);
  Imported imported;
  fbx::Conversion conversion{document, budget, imported.scene, fbx::read_takes(document, budget),
                             fbx::read_models(document, budget)};
  read_up_axis(conversion);
  fbx::convert_nodes(conversion);
  fbx::convert_meshes(conversion);
  fbx::convert_clips(conversion);
  fbx::read_credit_and_omissions(conversion);
  fbx::warn_of_losses(conversion);
  fbx::warn_of_rigging(conversion);
  imported.warnings = std::move(conversion.warnings);
  return imported;
}

}  // namespace cooker
