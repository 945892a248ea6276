// Finds the few records of an FBX file that Assimp does not pass on. It searches by name, and parses no tree.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cooker::assimp {

/// What follows each occurrence of `needle`.
std::vector<std::string_view> after_each(std::string_view bytes, std::string_view needle);

struct FbxRecords {
  std::string_view bytes;
  bool binary = bytes.starts_with("Kaydara FBX Binary");

  /// What follows the name of each record that has this one.
  std::vector<std::string_view> named(const std::string& name) const;

  /// The array in each record of this name. One that cannot be read is empty.
  std::vector<std::vector<double>> arrays(const std::string& name) const;
};

}  // namespace cooker::assimp
