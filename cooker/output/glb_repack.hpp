// Gathers a glTF document's buffers into the one that a GLB file holds, without decoding any of them.
#pragma once

#include <string>
#include <vector>

#include "output/glb_json.hpp"

namespace cooker {

/// Per accessor, whether a mesh, a skin, a clip or an instancing node uses it.
std::vector<bool> used_accessors(GltfJson& document);

/// Removes the accessors that were in use and no longer are, with the buffer views that only they used, and returns
/// whether there were any. The rest are renumbered, so it does nothing where an unknown extension may hold a number.
bool drop_abandoned_accessors(GltfJson& document, const std::vector<bool>& once_used);

/// Joins the buffers into buffer 0, and returns its bytes. Those that are given as empty follow it in the list.
/// `trim` leaves out the bytes that no view covers.
std::string join_buffers(GltfJson& document, const std::vector<std::string>& buffers, bool trim);

}  // namespace cooker
