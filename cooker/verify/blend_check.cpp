// Random blends stay far inside a blend box, since they seldom stretch every joint of a limb the same way. So besides
// playing those, this climbs: it takes the vertex that is farthest towards one side of the box, and for each node above
// it keeps the best of many blends.
#include "verify/blend_check.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "verify/mixer.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

// How far each node may be turned after it has been blended, in radians.
std::vector<double> turns_of(const Scene& scene, const CookOptions& options) {
  std::vector<double> turns(scene.nodes.size());
  for (const Skin& skin : scene.skins) {
    for (const uint32_t joint : skin.joints) turns[joint] = glm::radians(options.angle_margin_degrees);
  }
  for (const auto& [node, degrees] : options.turned_joints) turns[node] += glm::radians(degrees);
  return turns;
}

class BlendCheck {
 public:
  BlendCheck(const Subject& subject, const BlendTrial& trial, const CookOptions& options, double room, Escapes& escapes)
      : subject_(subject),
        scene_(subject.scene),
        trial_(trial),
        mixer_(subject.scene, trial.clips, turns_of(subject.scene, options)),
        room_(room),
        escapes_(escapes) {}

  void play_mixed(size_t number) const {
    Dice dice(number);
    const Pose pose = to_pose(scene_, mixer_.mix(dice));
    for (uint32_t i = 0; i < subject_.asset.instance_count(); ++i)
      pose_instance(subject_, pose, i, Precision::kExact, [&](const Posed& posed) { check(posed, number); });
  }

  // Returns all that the instance covered on the way.
  Extent climb(uint32_t instance, const glm::dvec3& direction, size_t number) const {
    Dice dice(number);
    LocalPose local = mixer_.mix(dice);
    Extent covered;
    for (int round = 0; round < kClimbRounds; ++round) {
      const Pose pose = to_pose(scene_, local);
      Tip tip;
      pose_instance(subject_, pose, instance, Precision::kExact, [&](const Posed& posed) {
        check(posed, number);
        covered.add(posed.extent);
        // Halfway, try the far end instead: a limb that points the wrong way has no tip on this side.
        find_tip(posed, round == kClimbRounds / 2 - 1 ? -direction : direction, tip);
      });
      if (round + 1 == kClimbRounds || tip.node == kNone) break;
      push_morphs(tip, direction, local, dice);
      push_nodes(tip, pose, direction, local, dice);
    }
    return covered;
  }

 private:
  // The vertex that is farthest in some direction.
  struct Tip {
    double height = -HUGE_VAL;
    glm::dvec3 point{0};
    uint32_t node = kNone;  // That moves it most.
    uint32_t mesh_node = kNone;
    const Primitive* primitive = nullptr;
    uint32_t vertex = 0;
    glm::dmat3 scene_from_mesh{1};
  };

  void check(const Posed& posed, size_t number) const {
    if (posed.extent.is_within(bs::clip_box(posed.instance, trial_.row), posed.noise - room_)) return;
    escapes_.add(number,
                 fmt::format("blended pose {}, {}: a vertex is outside {}", number, place_of(posed), trial_.name));
  }

  void find_tip(const Posed& posed, const glm::dvec3& direction, Tip& tip) const {
    const std::vector<uint32_t>& used = subject_.used[posed.instance.mesh];
    const auto height = [&](uint32_t vertex) { return glm::dot(posed.points[vertex], direction); };
    const uint32_t vertex =
        *std::max_element(used.begin(), used.end(), [&](uint32_t a, uint32_t b) { return height(a) < height(b); });
    if (!(height(vertex) > tip.height)) return;
    const Primitive& primitive = scene_.meshes[posed.mesh.source_mesh].primitives[posed.mesh.source_primitive];
    uint32_t joint = 0, node = posed.instance.source_node;
    if (posed.mesh.skin != bs::kNotFound) {
      const float* weights = &primitive.weights[size_t{vertex} * primitive.influences];
      joint = primitive.joints[std::max_element(weights, weights + primitive.influences) - primitive.weights.data()];
      node = scene_.skins[posed.mesh.skin].joints[joint];
    }
    tip = {height(vertex),
           posed.points[vertex],
           node,
           posed.instance.source_node,
           &primitive,
           vertex,
           glm::dmat3(posed.palette[joint])};
  }

  void push_morphs(const Tip& tip, const glm::dvec3& direction, LocalPose& local, Dice& dice) const {
    const auto height = [&](const std::vector<double>& weights) {
      glm::dvec3 offset(0);
      for (size_t k = 0; k < weights.size(); ++k)
        offset += weights[k] * glm::dvec3(tip.primitive->morph_targets[k].positions[tip.vertex]);
      return glm::dot(direction, tip.scene_from_mesh * offset);
    };
    std::vector<double>& best = local.morph_weights[tip.mesh_node];
    for (int i = 0; i < trial_.tries; ++i) {
      std::vector<double> candidate = mixer_.mix_weights(tip.mesh_node, dice);
      if (height(candidate) > height(best)) best = std::move(candidate);
    }
  }

  // From the tip's node up to the root, with the tip taken as fixed to that node.
  void push_nodes(const Tip& tip, const Pose& pose, const glm::dvec3& direction, LocalPose& local, Dice& dice) const {
    glm::dvec4 point = glm::inverse(pose.scene_from_node[tip.node]) * glm::dvec4(tip.point, 1);
    if (!std::isfinite(glm::length(point))) point = {0, 0, 0, 1};  // The node has collapsed.
    for (uint32_t node = tip.node; node != kNone; node = scene_.nodes[node].parent) {
      const uint32_t parent = scene_.nodes[node].parent;
      const glm::dvec3 seen = parent == kNone ? direction : direction * glm::dmat3(pose.scene_from_node[parent]);
      glm::dmat4& best = local.parent_from_node[node];
      for (int i = 0; i < trial_.tries; ++i) {
        MixedNode candidate = local.mixed[node];
        mixer_.remix(node, candidate, dice);
        const glm::dmat4 matrix = mixer_.parent_from_node(node, candidate);
        if (!(glm::dot(seen, glm::dvec3(matrix * point - best * point)) > 0)) continue;
        local.mixed[node] = candidate;
        best = matrix;
      }
      point = best * point;
    }
  }

  const Subject& subject_;
  const Scene& scene_;
  const BlendTrial& trial_;
  Mixer mixer_;
  double room_;  // That the box must have to spare.
  Escapes& escapes_;
};

}  // namespace

void check_blend(const Subject& subject, const BlendTrial& trial, const CookOptions& cooked_with, double room,
                 Escapes& escapes, std::vector<double>& ratios, StageProgress& progress) {
  const BlendCheck check(subject, trial, cooked_with, room, escapes);
  escapes.next_series();
  tbb::parallel_for(size_t{0}, trial.mixed_poses, [&](size_t number) {
    check.play_mixed(number);
    progress.advance(1);
  });

  const auto instance_of = [&](size_t climbed) {
    return static_cast<uint32_t>(climbed * subject.asset.instance_count() / trial.climbed_instances);
  };
  std::vector<std::array<Extent, 6>> covered(trial.climbed_instances);
  tbb::parallel_for(size_t{0}, 6 * covered.size(), [&](size_t climb) {
    const size_t side = climb % 6;
    glm::dvec3 direction(0);
    direction[static_cast<int>(side / 2)] = side % 2 == 0 ? 1 : -1;
    covered[climb / 6][side] = check.climb(instance_of(climb / 6), direction, trial.mixed_poses + climb);
    progress.advance(1);
  });
  for (size_t climbed = 0; climbed < covered.size(); ++climbed) {
    Extent all;
    for (const Extent& extent : covered[climbed]) all.add(extent);
    const bs::Box box = bs::clip_box(subject.asset.instance(instance_of(climbed)), trial.row);
    const double reached = glm::distance(all.low, all.high), diagonal = glm::distance(widen(box.min), widen(box.max));
    if (reached > 0 && std::isfinite(diagonal)) ratios.push_back(diagonal / reached);
  }
}

}  // namespace cooker
