// A file without a mesh has no output to hold its hash. A hidden note in the output's place spares importing it again.
#pragma once

#include <optional>

#include "pipeline/input_hash.hpp"

namespace cooker {

/// How every note starts.
inline constexpr std::string_view kNoMeshSignature = "Boundsmith found no mesh.";

struct NoMesh {
  bool has_clips = false;
  std::vector<std::string> referenced_files;  ///< As Provenance has them.
};

/// For out/run.fbx.bounds it is out/.run.fbx.bounds.skipped.
std::filesystem::path no_mesh_note_path(const std::filesystem::path& output);

std::string to_note(const NoMesh& found, const std::string& input_hash);

/// What the note at `path` says, if it is about these very inputs.
std::optional<NoMesh> read_note_if_current(const std::filesystem::path& path, const std::string& primary,
                                           const Inputs& inputs);

}  // namespace cooker
