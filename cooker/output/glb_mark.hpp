// The mark by which Boundsmith knows a GLB file for its own, and knows that it is whole. It is one entry of
// asset.extras, so it asks nothing else of the document, not even its generator.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

namespace cooker {

enum class GlbKind : uint8_t { kModel, kPreview };

struct GlbMark {
  GlbKind kind = GlbKind::kModel;
  std::string input_hash;  ///< Of a model: that of the .bounds file which goes with it.
};

/// Puts the mark, with a blank seal, in any glTF document, in place of any earlier one. `asset` becomes the first key.
/// An asset.extras that is not an object moves to asset.extras.value.
void add_mark(nlohmann::ordered_json& document, const GlbMark& mark);

/// Fills in the seal, given the finished file. Its JSON must have been marked, and printed without white space.
void seal_glb(std::string& file);

/// Whether every byte is as it was sealed, and the file is the model of this hash.
bool is_intact_model(std::string_view file, std::string_view input_hash);

/// What Boundsmith, of this release or an earlier one, wrote the file as. Damage does not hide that, unless it hits the
/// mark. Nothing for a file that another program has saved since, even if it kept the mark.
std::optional<GlbKind> own_glb_kind(std::string_view file);

}  // namespace cooker
