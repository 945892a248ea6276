#include "pipeline/input_hash.hpp"

#include <charconv>
#include <fstream>

#include <fmt/format.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "import/read_file.hpp"
#include "scene/diagnostics.hpp"
#include "scene/limits.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

std::string to_hex(const XXH128_hash_t& hash) { return fmt::format("{:016x}{:016x}", hash.high64, hash.low64); }

std::string hash_text(std::string_view text) { return to_hex(XXH3_128bits(text.data(), text.size())); }

std::string hash_file(const fs::path& path) {
  const uint64_t size = regular_file_size(path);
  check_limit(shown(path), size, Limits().file_bytes, "bytes");
  constexpr size_t kChunk = 1 << 16;
  if (size <= kChunk) return hash_text(read_file(path, kChunk));
  XXH3_state_t state;
  XXH3_128bits_reset(&state);
  std::ifstream file(path, std::ios::binary);
  for (std::string chunk(kChunk, '\0'); file.read(chunk.data(), kChunk).gcount() > 0;) {
    XXH3_128bits_update(&state, chunk.data(), static_cast<size_t>(file.gcount()));
  }
  if (!file.eof()) fail("{}: cannot read it", shown(path));
  return to_hex(XXH3_128bits_digest(&state));
}

}  // namespace

const char* tool_version() { return BOUNDSMITH_VERSION; }

Inputs inputs_of(const fs::path& model, const Settings& settings) {
  Inputs inputs = {model};
  inputs.insert(inputs.end(), settings.animations.begin(), settings.animations.end());
  return inputs;
}

std::string primary_hash(const Inputs& inputs, const Settings& settings) {
  std::string text = BOUNDSMITH_VERSION " " BOUNDSMITH_LIBRARIES "\n" + canonical_text(settings);
  for (const fs::path& input : inputs) {
    // Assimp names nodes and finds materials by a file's name, and an unnamed clip takes its file's.
    text += fmt::format("{} {}\n", hash_file(input), in_quotes(to_utf8(input.filename())));
  }
  return hash_text(text);
}

std::string input_hash(const std::string& primary, const Inputs& inputs,
                       std::span<const std::string> referenced_files) {
  std::string text = primary;
  for (const std::string& entry : referenced_files) {
    const fs::path path = referenced_path(inputs, entry);
    std::error_code error;
    text += fmt::format("\n{} {}", fs::is_regular_file(path, error) ? hash_file(path) : "absent", in_quotes(entry));
  }
  return hash_text(text);
}

std::string to_entry(size_t input, std::string_view text) { return fmt::format("{}:{}", input, text); }

std::pair<fs::path, std::string> from_entry(const Inputs& inputs, const std::string& entry) {
  size_t input = 0;
  std::from_chars(entry.data(), entry.data() + entry.size(), input);
  return {inputs[input < inputs.size() ? input : 0], valid_utf8(entry.substr(entry.find(':') + 1))};
}

fs::path referenced_path(const Inputs& inputs, const std::string& entry) {
  const auto [input, name] = from_entry(inputs, entry);
  return input.parent_path() / to_path(name);
}

uint64_t stable_hash(std::string_view text) { return XXH3_64bits(text.data(), text.size()); }

}  // namespace cooker
