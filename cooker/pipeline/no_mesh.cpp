#include "pipeline/no_mesh.hpp"

#include <sstream>

#include "pipeline/write_file.hpp"

namespace cooker {

std::filesystem::path no_mesh_note_path(const std::filesystem::path& output) {
  return (output.parent_path() / ".").concat(output.filename().native()).concat(".skipped");
}

// Three lines, then the referenced files. Those end in a zero byte, since a name may hold a line break.
std::string to_note(const NoMesh& found, const std::string& input_hash) {
  std::string note(kNoMeshSignature);
  note += '\n' + input_hash + (found.has_clips ? "\nclips\n" : "\nno clips\n");
  for (const std::string& entry : found.referenced_files) note += entry + '\0';
  return note;
}

std::optional<NoMesh> read_note_if_current(const std::filesystem::path& path, const std::string& primary,
                                           const Inputs& inputs) {
  const std::optional<std::string> note = read_if_present(path);
  if (!note) return std::nullopt;
  std::istringstream lines(*note);
  std::string signature, hash, clips;
  for (std::string* line : {&signature, &hash, &clips}) std::getline(lines, *line);
  NoMesh found{.has_clips = clips == "clips"};
  for (std::string entry; std::getline(lines, entry, '\0');) found.referenced_files.push_back(entry);
  if (*note != to_note(found, input_hash(primary, inputs, found.referenced_files))) return std::nullopt;
  return found;
}

}  // namespace cooker
