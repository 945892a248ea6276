#pragma once

#include "pipeline/child_import.hpp"
#include "pipeline/input_hash.hpp"

namespace cooker {

/// Imports the model and adds the clips of its animation files. Referenced files and warnings come as Provenance's
/// entries. A model without a mesh is returned as it is. Throws AssetError.
Imported load_inputs(const Inputs& inputs, const Isolation& isolation);

/// Applies the clip selection, the limit on influences and the single-sided materials. Drops the warnings that
/// the settings have answered.
void restrict_to_settings(const Settings& settings, Imported& loaded);

/// Throws AssetError if the scene draws nothing.
void require_geometry(const std::filesystem::path& path, const Scene& scene);

/// Adds warnings about one input to a list of entries.
void add_warnings(size_t input, const Warnings& warnings, Warnings& entries);

/// Entries as lines that start with their input's path.
Warnings warning_lines(const Inputs& inputs, const Warnings& entries);

}  // namespace cooker
