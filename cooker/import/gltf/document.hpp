#pragma once

#include <tiny_gltf.h>

#include "import/gltf/buffers.hpp"
#include "import/gltf/container.hpp"
#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker::gltf {

/// What each part of the reader works from. Extensions are read from `json`, whose shape has been checked.
struct Document {
  const Json& json;
  const tinygltf::Model& model;
  Buffers& buffers;
  const Limits& limits;
};

/// The core of the document as tinygltf's types, without buffers, images or scenes. An accessor that has no buffer view
/// gets one past the file's last. A channel whose KHR_animation_pointer names a node gets that node as its target.
tinygltf::Model to_model(const Json& root);

inline uint32_t index_or_none(int index) { return index < 0 ? kNone : static_cast<uint32_t>(index); }

}  // namespace cooker::gltf
