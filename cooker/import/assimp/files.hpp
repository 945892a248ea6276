#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include <assimp/IOSystem.hpp>

#include "import/imported.hpp"
#include "scene/limits.hpp"

namespace cooker::assimp {

/// All that Assimp sees of the disk: the model's prepared contents, and its companions if they are regular files, with
/// their text made plain. It notes every name that is asked for.
class ModelFiles : public Assimp::IOSystem {
 public:
  /// `model` is absolute and normal. `contents` must outlive this object.
  ModelFiles(std::filesystem::path model, std::string_view contents, const Limits& limits)
      : model_(std::move(model)), contents_(contents), limits_(limits) {}

  bool Exists(const char* name) const override;
  char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* mode) override;
  void Close(Assimp::IOStream* stream) override;

  /// Throws AssetError if a companion is there but could not be read, as when it is a Git LFS pointer.
  void check_companions() const;
  /// Assimp carries on without a missing companion, and makes up opaque materials.
  void warn_of_missing_companions(Warnings& warnings) const;
  /// Makes those that were read or looked for the referenced files.
  void list_companions(Imported& imported) const;

 private:
  void warn_of_undefined_materials(Warnings& warnings) const;

  std::filesystem::path model_;
  std::string_view contents_;
  const Limits& limits_;
  mutable std::map<std::filesystem::path, std::filesystem::file_time_type> asked_;  // With its `time_saved` then.
  std::map<std::filesystem::path, std::string> opened_;
  std::string failure_;
};

}  // namespace cooker::assimp
