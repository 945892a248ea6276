// A store of cooked files by the hash of their inputs. Entries are written atomically and carry a checksum, so any
// number of processes can share it without locks, and a damaged entry is simply a miss.
#pragma once

#include <optional>

#include "output/bounds_file.hpp"
#include "pipeline/input_hash.hpp"
#include "pipeline/outputs.hpp"

namespace cooker {

struct CookedFile {
  std::string bytes;
  Provenance provenance;
};

/// The file at `path`, if it is intact and was cooked from these very inputs.
std::optional<CookedFile> read_if_current(const std::filesystem::path& path, const std::string& primary,
                                          const Inputs& inputs);

std::optional<CookedFile> find_in_cache(const std::filesystem::path& cache, const std::string& primary,
                                        const Inputs& inputs);

/// Throws AssetError if the cache cannot be written.
void store_in_cache(const std::filesystem::path& cache, const std::string& primary, const CookedFile& file,
                    Outputs& outputs);

}  // namespace cooker
