// Finds what a file uses and Assimp drops without a word. It searches the file's bytes, so it can miss some.
#pragma once

#include <string_view>

#include "scene/diagnostics.hpp"

namespace cooker::assimp {

/// For the formats of which Assimp reads one pose and no clip.
void warn_of_lost_animation(std::string_view extension, std::string_view bytes, Warnings& warnings);

}  // namespace cooker::assimp
