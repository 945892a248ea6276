// The mark by which Boundsmith knows a GLB file for its own, and knows that it is whole. It is one entry of
// asset.extras, so it asks nothing else of the document, not even its generator.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cooker {

struct GlbDocument;

enum class GlbKind : uint8_t { kModel, kPreview };

struct GlbMark {
  GlbKind kind = GlbKind::kModel;
  std::string input_hash;  ///< Of a model: that of the .bounds file which goes with it.
  // What else a model depends on. The .bounds file knows none of it, and so is the same with or without a model.
  bool has_boxes = false;
  std::vector<std::string> files;  ///< Read or looked for, such as textures; relative to the source's folder.
  std::string files_hash;
  std::vector<std::string> warnings;
};

/// The file, with the mark in place of any earlier one, and sealed. Throws AssetError if it does not fit the format.
std::string to_marked_glb(GlbDocument document, const GlbMark& mark);

/// The mark of a model, if every byte of the file is as it was sealed.
std::optional<GlbMark> intact_model_mark(std::string_view file);

/// What Boundsmith, of this release or an earlier one, wrote the file as. Damage does not hide that, unless it hits the
/// mark. Nothing for a file that another program has saved since, even if it kept the mark.
std::optional<GlbKind> own_glb_kind(std::string_view file);

}  // namespace cooker
