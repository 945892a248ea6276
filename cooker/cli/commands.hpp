// Each returns the exit code, or throws AssetError.
#pragma once

#include "cli/arguments.hpp"

namespace cooker {

int cook_command(const Arguments& arguments);
int inspect_command(const Arguments& arguments);
int dump_command(const Arguments& arguments);
int verify_command(const Arguments& arguments);
int preview_command(const Arguments& arguments);

}  // namespace cooker
