// Finds what a file uses and Assimp drops without a word. It searches the file's bytes, so it can miss some.
#pragma once

#include <string_view>

#include "import/assimp/convert.hpp"

namespace cooker::assimp {

void warn_of_fbx_losses(std::string_view bytes, Conversion& conversion);
void warn_of_collada_losses(std::string_view bytes, Warnings& warnings);

}  // namespace cooker::assimp
