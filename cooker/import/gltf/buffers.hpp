#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "import/gltf/container.hpp"
#include "scene/limits.hpp"

namespace cooker::gltf {

/// The bytes behind buffer views. A buffer is opened when a view first needs it, so one that holds only images or a
/// fallback for compressed data is never read.
class Buffers {
 public:
  Buffers(const Container& container, std::filesystem::path folder, const Limits& limits)
      : container_(container), folder_(std::move(folder)), limits_(limits) {}

  /// Decompressed, if it uses EXT_meshopt_compression. It lives as long as this object.
  std::string_view view(size_t index);

  /// Counts numbers that are about to be allocated against the limit.
  void spend(std::string_view place, uint64_t numbers);

  const std::vector<std::string>& files() const { return files_; }

 private:
  std::string_view buffer(size_t index);
  std::string load(const std::string& uri);
  std::string_view slice(const std::string& place, const Json& range);

  const Container& container_;
  std::filesystem::path folder_;
  const Limits& limits_;
  std::map<size_t, std::string> loaded_;        // By buffer.
  std::map<size_t, std::string> decompressed_;  // By view.
  std::vector<std::string> files_;
  uint64_t spent_ = 0;
};

}  // namespace cooker::gltf
