// What bounds meshlets in any pose. The runtime reads these itself: an engine needs them only to upload them for the
// shaders. schemas/bounds.fbs says what each number promises.
#pragma once

#include <cstdint>

#include <boundsmith/geometry.hpp>

namespace boundsmith {

/// Makes one entry of the palette act on the mesh in its typical pose.
struct LiveJoint {
  Vec4 rows[3];  ///< Of mesh_from_typical.
  uint32_t joint = 0;
};

/// The difference between two live joints.
struct LiveLink {
  uint32_t from = 0, to = 0;
};

/// One link's part in one meshlet.
struct LiveTerm {
  float twist[10] = {};  ///< A quadratic form in the link: how far it can move the faces' tangents, squared.
  float pull[10] = {};   ///< The same for the vertices.
  uint32_t link = 0;
  float weight = 0;
};

/// A meshlet in the typical pose.
struct LiveMeshlet {
  Vec3 center;
  float radius = 0;
  Vec3 cone_axis;
  float cone_sine = 1;
  float rim_share = 1, core_depth = 0;
  float pull_rounding = 0, twist_rounding = 0;
  float morph_twist = 0;
  uint32_t joint = 0;  ///< Among the live joints.
  uint32_t first_term = 0, term_count = 0;
};

}  // namespace boundsmith
