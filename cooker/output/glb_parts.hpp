// Parts of a Scene as glTF, for a new document and for changes to the source's alike.
#pragma once

#include "output/glb_buffer.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Gives `json` the node's matrix, or its translation, rotation and scale, in place of any that it has.
void write_transform(const Node& node, GltfJson& json);

/// Adds JOINTS_n and WEIGHTS_n to a primitive's attributes.
void write_influences(const Primitive& primitive, GlbBuffer& buffer, GltfJson& attributes);

/// Whether no key of a rotation that engines take as it stands is farther than `tolerance` from unit length.
bool has_unit_keys(const Channel& channel, float tolerance);

/// Adds the channel and its sampler to an animation, with rotations normalised.
void write_channel(const Channel& channel, GlbBuffer& buffer, GltfJson& animation);

/// The clip as an animation. glTF has no empty one, so a clip without channels adds a node to `nodes`, holds it
/// still, and lists it in `roots`.
GltfJson to_animation(const Scene& scene, const Clip& clip, GlbBuffer& buffer, GltfJson& nodes, GltfJson& roots);

}  // namespace cooker
