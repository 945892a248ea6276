// What the fuzzers of the readers share.
#pragma once

#include <cstdlib>

#include "import/imported.hpp"
#include "scene/pose.hpp"
#include "scene/validate.hpp"

namespace cooker {

/// `read` takes the limits. It must be refused with an AssetError, or give a scene that can be played.
template <typename Read>
void read_and_play(Read read) {
  constexpr Limits kSmall = {.vertices = 10'000, .nodes = 1000, .keys = 10'000, .numbers = 300'000};
  Imported imported;
  try {
    imported = read(kSmall);
    validate(imported.scene, kSmall, imported.warnings);
  } catch (const AssetError&) {
    return;
  }
  Scene& scene = imported.scene;
  scene.clips.emplace_back();
  for (const Clip& clip : scene.clips) {
    const Pose pose = sample_pose(scene, clip, 0.4);
    for (uint32_t node = 0; node < scene.nodes.size(); ++node) {
      if (scene.nodes[node].mesh == kNone) continue;
      for (const Primitive& primitive : scene.meshes[scene.nodes[node].mesh].primitives) {
        const std::vector<glm::dvec3> points =
            skin_vertices(primitive, palette_of(scene, pose, node, primitive), pose.morph_weights[node]);
        if (primitive.indices.size() % corner_count(primitive.topology) != 0) std::abort();
        for (const uint32_t vertex : primitive.indices) {
          if (vertex >= points.size()) std::abort();
        }
      }
    }
  }
}

}  // namespace cooker
