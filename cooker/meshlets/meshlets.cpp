#include "meshlets/meshlets.hpp"

#include <tbb/parallel_for.h>

#include "meshlets/facing.hpp"
#include "meshlets/principal.hpp"
#include "meshlets/regroup.hpp"
#include "meshlets/stock.hpp"

namespace cooker {
namespace {

// Regrouping is slow, and gains little where meshlets are already nearly flat, as they are on a dense mesh.
constexpr float kGoodYield = 0.15F;
constexpr size_t kMostRegroupedTriangles = 150'000;

// Gives each meshlet its joint and its axis. Returns the share of triangles that cones can be expected to cull.
float orient(const PrincipalJoints& principals, const Facings& facings, std::vector<Meshlet>& meshlets) {
  std::vector<float> yields(meshlets.size());
  tbb::parallel_for(size_t{0}, meshlets.size(), [&](size_t m) {
    meshlets[m].joint = principals.choose(meshlets[m].vertices);
    const Facing cone = enclosing_cone(facings.of(meshlets[m], meshlets[m].joint));
    meshlets[m].cone_axis = cone.direction;
    yields[m] = cone_yield(cone.wobble);
  });
  float culled = 0, all = 0;
  for (size_t m = 0; m < meshlets.size(); ++m) {
    culled += yields[m] * static_cast<float>(meshlets[m].triangles.size());
    all += static_cast<float>(meshlets[m].triangles.size());
  }
  return culled / all;
}

}  // namespace

std::vector<Meshlet> build_meshlets(const SceneMotion& motion, const Primitive& primitive, uint32_t node,
                                    const MeshletOptions& options) {
  const PrincipalJoints principals(motion, primitive, skin_of(motion.scene.nodes[node], primitive));
  const Facings facings(motion, primitive, node);
  std::vector<Meshlet> stock = stock_meshlets(primitive.positions, primitive.indices, options);
  const float stock_yield = orient(principals, facings, stock);
  if (options.clustering == Clustering::kStock || stock_yield >= kGoodYield || stock.size() == 1 ||
      primitive.indices.size() / 3 > kMostRegroupedTriangles) {
    return stock;
  }
  std::vector<Meshlet> regrouped = regroup_by_facing(primitive, facings, stock, options);
  return orient(principals, facings, regrouped) > stock_yield ? regrouped : stock;
}

}  // namespace cooker
