#include "pipeline/cache.hpp"

#include <sstream>

#include "pipeline/write_file.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

fs::path entry_path(const fs::path& cache, const std::string& hash, const char* extension) {
  return cache / hash.substr(0, 2) / (hash.substr(2) + extension);
}

}  // namespace

std::optional<CookedFile> read_if_current(const fs::path& path, const std::string& primary, const Inputs& inputs) {
  std::optional<std::string> bytes = read_if_present(path);
  if (!bytes) return std::nullopt;
  std::optional<Provenance> provenance = intact_provenance(*bytes);
  if (!provenance || provenance->input_hash != input_hash(primary, inputs, provenance->referenced_files))
    return std::nullopt;
  return CookedFile{std::move(*bytes), std::move(*provenance)};
}

// Which files the inputs refer to is itself looked up, under the primary hash. That list needs no checksum: a wrong one
// leads to no entry.
std::optional<CookedFile> find_in_cache(const fs::path& cache, const std::string& primary, const Inputs& inputs) {
  std::istringstream list(read_if_present(entry_path(cache, primary, ".files")).value_or(""));
  std::vector<std::string> referenced;
  for (std::string entry; std::getline(list, entry, '\0');) referenced.push_back(entry);
  return read_if_current(entry_path(cache, input_hash(primary, inputs, referenced), ".bounds"), primary, inputs);
}

void store_in_cache(const fs::path& cache, const std::string& primary, const CookedFile& file, Outputs& outputs) {
  outputs.write(entry_path(cache, file.provenance.input_hash, ".bounds"), OutputKind::kCacheEntry, file.bytes);
  std::string list;
  for (const std::string& entry : file.provenance.referenced_files) list += entry + '\0';
  if (!list.empty()) outputs.write(entry_path(cache, primary, ".files"), OutputKind::kCacheEntry, list);
}

}  // namespace cooker
