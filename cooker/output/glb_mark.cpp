#include "output/glb_mark.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstring>
#include <sstream>

#include <fmt/format.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "output/glb_buffer.hpp"

namespace cooker {
namespace {

// A GLB file starts with five words: "glTF", the version, the file's size, the JSON's size and "JSON".
constexpr size_t kJsonSizeOffset = 12, kJsonOffset = 20;

// The mark is found as text, so that it is found in a file which no longer parses:
//   "boundsmith_output":{"kind":"model","seal":"...","input_hash":"...", ...}
// The seal is three numbers in hexadecimal: the JSON's size, the JSON's checksum and the whole file's checksum.
constexpr const char* kMarkKey = "boundsmith_output";
constexpr std::array<const char*, 2> kKindWords = {"model", "preview"};
constexpr std::string_view kBeforeSeal = R"(,"seal":")";
constexpr size_t kSizeDigits = 8, kChecksumDigits = 16, kSealDigits = kSizeDigits + 2 * kChecksumDigits;

struct MarkPlace {
  GlbKind kind;
  size_t seal;  // Where the seal starts. A file that was cut short may end before it.
};

// The JSON, or as much of it as the file still has.
std::string_view json_of(std::string_view file) {
  if (file.size() < kJsonOffset) return {};
  uint32_t size = 0;
  std::memcpy(&size, &file[kJsonSizeOffset], sizeof size);
  return file.substr(kJsonOffset, size);
}

std::optional<MarkPlace> find_mark(std::string_view file) {
  const std::string start = fmt::format(R"("{}":{{"kind":)", kMarkKey);
  const size_t found = file.find(start, kJsonOffset);
  if (found == file.npos) return std::nullopt;
  const size_t word_offset = found + start.size();
  for (const GlbKind kind : {GlbKind::kModel, GlbKind::kPreview}) {
    const std::string word = fmt::format("\"{}\"", kKindWords[static_cast<size_t>(kind)]);
    if (file.substr(word_offset).starts_with(word))
      return MarkPlace{kind, word_offset + word.size() + kBeforeSeal.size()};
  }
  return std::nullopt;
}

// Of all the bytes but the seal's.
std::string checksum_around(std::string_view bytes, size_t seal) {
  const std::string_view before = bytes.substr(0, seal);
  const std::string_view after = bytes.substr(std::min(seal + kSealDigits, bytes.size()));
  const uint64_t seed = XXH3_64bits(before.data(), before.size());
  return fmt::format("{:016x}", XXH3_64bits_withSeed(after.data(), after.size(), seed));
}

std::string json_seal(std::string_view file, size_t seal) {
  const std::string_view json = json_of(file);
  return fmt::format("{:08x}{}", json.size(), checksum_around(json, seal - kJsonOffset));
}

std::string whole_seal(std::string_view file, size_t seal) {
  return json_seal(file, seal) + checksum_around(file, seal);
}

// A program that saves a model leaves JSON that parses, and nearly always of a new size. Damage does neither.
bool was_saved_again(std::string_view file, size_t seal) {
  const std::string_view json = json_of(file);
  if (GltfJson::accept(json)) return !file.substr(std::min(seal, file.size())).starts_with(json_seal(file, seal));
  const bool was_cut_short = kJsonOffset + json.size() == file.size();
  return !was_cut_short && file.substr(std::min(seal, file.size()), kSizeDigits) != fmt::format("{:08x}", json.size());
}

// Whether release 1.0.0 could have printed this document: it had one spelling, and wrote none but these parts.
bool is_version_1_document(const GltfJson& document, std::string_view text) {
  static constexpr std::array<std::string_view, 12> kParts = {"asset",          "materials",  "meshes",      "skins",
                                                              "nodes",          "animations", "scene",       "scenes",
                                                              "extensionsUsed", "accessors",  "bufferViews", "buffers"};
  for (const auto& part : document.items()) {
    if (std::find(kParts.begin(), kParts.end(), part.key()) == kParts.end()) return false;
  }
  return document.dump() == text.substr(0, text.find_last_not_of(' ') + 1);
}

// Release 1.0.0 had no seal, but each kind of its files starts in one way.
std::optional<GlbKind> version_1_kind(std::string_view file) {
  const std::string_view json = json_of(file);
  constexpr std::string_view kStart = R"({"asset":{"version":"2.0","generator":"Boundsmith")";
  if (!json.starts_with(kStart)) return std::nullopt;
  const std::string_view rest = json.substr(kStart.size());
  const bool model = rest.starts_with(R"(,"extras":{"input_hash":")");
  if (!model && !rest.starts_with(R"(},"materials":[{"name":"meshlets",)")) return std::nullopt;
  const GltfJson document = GltfJson::parse(json, nullptr, false);
  const bool damaged = document.is_discarded();
  if (!damaged && !is_version_1_document(document, json)) return std::nullopt;
  return model ? GlbKind::kModel : GlbKind::kPreview;
}

// The object with `key` first, holding `value`.
GltfJson with_first(const char* key, GltfJson value, GltfJson object) {
  GltfJson result = GltfJson::object();
  result[key] = std::move(value);
  for (const auto& entry : object.items()) {
    if (entry.key() != key) result[entry.key()] = std::move(entry.value());
  }
  return result;
}

// With a blank seal.
void add_mark(GltfJson& document, const GlbMark& mark) {
  GltfJson entry = {{"kind", kKindWords[static_cast<size_t>(mark.kind)]}, {"seal", std::string(kSealDigits, '0')}};
  if (!mark.input_hash.empty()) entry["input_hash"] = mark.input_hash;
  if (mark.has_boxes) entry["has_boxes"] = true;
  if (!mark.files.empty()) entry["files"] = mark.files;
  if (!mark.files_hash.empty()) entry["files_hash"] = mark.files_hash;
  if (!mark.warnings.empty()) entry["warnings"] = mark.warnings;
  GltfJson asset = std::move(document["asset"]);
  // At the front, it is found before any copy of an earlier mark, and outlasts the loss of the file's end.
  GltfJson extras = with_first(kMarkKey, std::move(entry), std::move(extras_of(asset)));
  asset = with_first("extras", std::move(extras), std::move(asset));
  document = with_first("asset", std::move(asset), std::move(document));
}

}  // namespace

std::string to_marked_glb(GlbDocument document, const GlbMark& mark) {
  add_mark(document.json, mark);
  std::string file = pack_glb(document);
  const std::optional<MarkPlace> place = find_mark(file);
  assert(place);
  if (place) file.replace(place->seal, kSealDigits, whole_seal(file, place->seal));
  return file;
}

std::optional<GlbMark> intact_model_mark(std::string_view file) {
  const std::optional<MarkPlace> place = find_mark(file);
  if (!place || place->kind != GlbKind::kModel || place->seal > kJsonOffset + json_of(file).size()) return std::nullopt;
  if (!file.substr(place->seal).starts_with(whole_seal(file, place->seal))) return std::nullopt;
  // A stream gives up one value, which spares parsing the document after it.
  const size_t start = file.rfind('{', place->seal) - kJsonOffset;
  std::istringstream text{std::string(json_of(file).substr(start))};
  try {
    GltfJson entry;
    text >> entry;
    return GlbMark{.input_hash = entry.value("input_hash", ""),
                   .has_boxes = entry.value("has_boxes", false),
                   .files = entry.value("files", std::vector<std::string>()),
                   .files_hash = entry.value("files_hash", ""),
                   .warnings = entry.value("warnings", std::vector<std::string>())};
  } catch (const GltfJson::exception&) {
    return std::nullopt;
  }
}

std::optional<GlbKind> own_glb_kind(std::string_view file) {
  // Either tag will do, since the other may be the damage.
  if (file.size() < kJsonOffset || (!file.starts_with("glTF") && file.substr(kJsonOffset - 4, 4) != "JSON"))
    return std::nullopt;
  const std::optional<MarkPlace> mark = find_mark(file);
  if (!mark) return version_1_kind(file);
  if (was_saved_again(file, mark->seal)) return std::nullopt;
  return mark->kind;
}

}  // namespace cooker
