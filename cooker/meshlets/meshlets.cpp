#include "meshlets/meshlets.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for.h>

#include "meshlets/facing.hpp"
#include "meshlets/improve.hpp"
#include "meshlets/principal.hpp"
#include "meshlets/stock.hpp"

namespace cooker {
namespace {

Effort effort_for(const SceneMotion& motion, size_t stock, size_t triangles, const MeshletOptions& options) {
  // 7% more meshlets than stock, or up to 35% more while they stay 56% full of triangles.
  const size_t well_filled = triangles * 100 / (size_t{56} * options.max_triangles);
  const size_t budget = std::max((stock * 107 + 50) / 100, std::min(stock * 135 / 100, well_filled));
  // The finer a scene's triangles, the flatter its stock meshlets already are, and the less that either gains.
  constexpr uint64_t kCoarse = 20'000;  // Triangles.
  constexpr uint64_t kLeastRounds = 3, kMostRounds = 64;
  const uint64_t fineness = std::max(motion.triangles, kCoarse);
  const uint64_t rounds = std::max(kMostRounds * kCoarse / fineness, kLeastRounds);
  // A few meshlets have few ways to be cut.
  return {static_cast<size_t>((budget - stock) * kCoarse / fineness),
          static_cast<uint32_t>(std::min<uint64_t>(rounds, 30 + stock))};
}

}  // namespace

std::vector<Meshlet> build_meshlets(const SceneMotion& motion, const TypicalSpace& typical, const Primitive& primitive,
                                    uint32_t node, const MeshletOptions& options) {
  std::vector<Meshlet> meshlets = stock_meshlets(primitive.positions, primitive.indices, options);
  if (options.clustering == Clustering::kAnimation && meshlets.size() > 1) {
    const Effort effort = effort_for(motion, meshlets.size(), primitive.indices.size() / 3, options);
    // A small part's spheres cost less than a large one's. The root is tuned with the numbers in worth.cpp.
    const float scale = std::sqrt(share_of_scene(motion, primitive, node));
    meshlets = improve_meshlets(TraitFinder(typical, primitive), std::move(meshlets), effort, scale, options);
  }
  const PrincipalJoints principals(motion, primitive, skin_of(motion.scene.nodes[node], primitive));
  const Facings facings(motion, primitive, node);
  tbb::parallel_for(size_t{0}, meshlets.size(), [&](size_t m) {
    meshlets[m].joint = principals.choose(meshlets[m].vertices);
    meshlets[m].cone_axis = facings.axis_of(meshlets[m], meshlets[m].joint);
  });
  return meshlets;
}

}  // namespace cooker
