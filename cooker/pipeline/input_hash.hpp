// Whether an output is up to date goes by the contents of its inputs, never by their times or their folders.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "pipeline/settings.hpp"

namespace cooker {

const char* tool_version();

/// The model, then its animation files. Provenance refers to these by number.
using Inputs = std::vector<std::filesystem::path>;

Inputs inputs_of(const std::filesystem::path& model, const Settings& settings);

/// What is known without opening the inputs as models: their bytes, the settings and the tool's version.
/// Throws AssetError if an input cannot be read.
std::string primary_hash(const Inputs& inputs, const Settings& settings);

/// That, with the contents of the files that the inputs refer to. A file's absence counts as its contents.
std::string input_hash(const std::string& primary, const Inputs& inputs, std::span<const std::string> referenced_files);

/// An entry of Provenance's lists, and its parts.
std::string to_entry(size_t input, std::string_view text);
std::pair<std::filesystem::path, std::string> from_entry(const Inputs& inputs, const std::string& entry);

std::filesystem::path referenced_path(const Inputs& inputs, const std::string& entry);

/// The same on every platform and in every release, so that shards are stable.
uint64_t stable_hash(std::string_view text);

}  // namespace cooker
