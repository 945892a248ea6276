// A mesh, arranged so that a search for its box can pass over most of its vertices.
#pragma once

#include <vector>

#include "bounds/mesh_job.hpp"

namespace cooker {

/// A few nearby vertices of one cluster.
struct VertexPatch {
  CookedSphere sphere;
  std::vector<uint32_t> vertices;
  std::vector<uint32_t> slots;  ///< Where the joints that move them are among the job's.
};

struct BoxLayout {
  std::vector<std::vector<uint32_t>> slots;  ///< Per cluster, where its joints are among the job's.
  /// Per cluster, all of its vertices but twins. None in a mesh of so many clusters that they are small enough.
  std::vector<std::vector<VertexPatch>> patches;
  /// Per joint, a cluster without vertices whose pads hold for every cluster that the joint moves.
  std::vector<VertexCluster> outlines;
};

BoxLayout make_box_layout(const MeshJob& job);

}  // namespace cooker
