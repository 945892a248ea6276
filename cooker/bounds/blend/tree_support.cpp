// A skinned vertex is a weighted mean of where its joints put it, so a box that holds each joint's vertices under that
// joint alone holds the mesh.
//
// Each node is a chain of stages, x -> t + M x: one for its translation and rotation, one for a turn by code, and one
// for its scale. What a stage carries is a set X in its own space: attachments, and the stages below it, each in all of
// their poses. X is known by its support function, h(u) = max u.x. Because stages move independently, the support of
// what the stage makes of X is
//
//     max over t of u.t  +  max over M of h(M^T u),
//
// and covers.hpp and rotations.hpp bound both maxima by samples. The box is that support at the root, along the six
// axes.
//
// Asked like this, the number of questions would multiply from stage to stage. So a stage with several samples answers
// from a table of h at the points of a grid on a cube. A support function is convex and scales with its argument, so
// interpolating the table can only overestimate it. Entries are computed when first needed, and most never are.
#include "bounds/blend/tree_support.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <unordered_map>

#include "motion/bounded_affine.hpp"

namespace cooker {
namespace {

// Stages below this depth count as balls, which keeps the recursion within any thread's stack.
constexpr uint32_t kDeepestStage = 768;
// Beyond this, a product of a direction and a radius might overflow.
constexpr double kLargestMagnitude = 1e70;
// A search over rotations gets the tolerance. Vertices, translations and scales are cheap to be precise about, and get
// less. A table is dear, and seldom errs by as much as it may, so it gets more.
constexpr double kSampleShare = 0.1;
constexpr double kTableShare = 8;
constexpr double kFinestGrid = 12;
// The share of its terms' size that an attachment adds for rounding. The covers do the same for the stages.
constexpr double kAttachmentRounding = 1e-9;

// How the largest support over a stage's linear maps is bounded.
enum class Sweep : uint8_t {
  kBall,    // By the radius alone.
  kMaps,    // By a few maps, and a slack.
  kSearch,  // By a RotationSearch.
};

struct Stage {
  uint32_t parent = kNone;
  uint32_t depth = 0;
  // It has a scale alone, or rotations and perhaps a translation.
  const TranslationCover* translation = nullptr;
  const RotationSet* rotations = nullptr;
  const ScaleCover* scale = nullptr;
  std::vector<uint32_t> children;
  std::vector<const Attachment*> attachments;

  double gain = 1;      // The most that a length in its own space can be in the scene.
  double radius = 0;    // Of a ball around its own origin that holds X.
  double rounding = 0;  // What the attachments' rounding may add to X.

  TranslationCover::Choice shifts;
  Sweep sweep = Sweep::kBall;
  ScaleCover::Choice maps;     // For kMaps.
  int cells = 0;               // Along an edge of the table's cube.
  std::vector<double> table;   // By x, y and z; only the surface is used. NaN: not yet known.
  std::vector<double> values;  // Scratch space for kSearch.

  double stretch() const { return scale == nullptr ? 1 : scale->size; }
};

class TreeSupport {
 public:
  TreeSupport(const Scene& scene, std::span<const NodeRange> ranges, const JointVertices& vertices, double tolerance)
      : scene_(scene), ranges_(ranges), vertices_(vertices), tolerance_(tolerance), stages_(1) {}

  void attach(const Attachment& attachment) {
    stages_[stage_of(attachment.frame.node)].attachments.push_back(&attachment);
  }

  WideBox box() {
    // A stage comes after its parent, so this goes from the leaves to the root.
    for (size_t index = stages_.size() - 1; index > 0; --index) {
      if (!prepare(stages_[index])) return kEverywhere;
    }
    WideBox box;
    for (int axis = 0; axis < 3; ++axis) {
      glm::dvec3 direction(0);
      direction[axis] = 1;
      box.max[axis] = carried_support(stages_[0], direction);
      box.min[axis] = -carried_support(stages_[0], -direction);
    }
    return box;
  }

 private:
  uint32_t add_stage(Stage stage) {
    const auto index = static_cast<uint32_t>(stages_.size());
    Stage& parent = stages_[stage.parent];
    parent.children.push_back(index);
    stage.depth = parent.depth + 1;
    stage.gain = parent.gain * stage.stretch();
    stages_.push_back(std::move(stage));
    return index;
  }

  // The stage whose space is the node's own. Those on the way to it are added as needed.
  uint32_t stage_of(uint32_t node) {
    std::vector<uint32_t> missing;
    for (; node != kNone && !by_node_.contains(node); node = scene_.nodes[node].parent) missing.push_back(node);
    uint32_t stage = node == kNone ? 0 : by_node_[node];
    for (; !missing.empty(); missing.pop_back()) {
      const NodeRange& range = ranges_[missing.back()];
      assert(!range.translation.samples.empty());
      stage = add_stage({.parent = stage, .translation = &range.translation, .rotations = &range.rotation});
      if (range.turn != nullptr) stage = add_stage({.parent = stage, .rotations = range.turn});
      stage = add_stage({.parent = stage, .scale = &range.scale});
      by_node_[missing.back()] = stage;
    }
    return stage;
  }

  // Finds the stage's radius and chooses its precision, once its children have theirs. False if it is too large.
  bool prepare(Stage& stage) {
    for (const Attachment* attachment : stage.attachments) {
      const glm::dmat4x3& map = attachment->frame.node_from_frame;
      const double terms = largest_stretch(glm::dmat3(map)) * vertices_.size() + glm::length(map[3]);
      if (!(terms < kLargestMagnitude)) return false;
      stage.rounding = std::max(stage.rounding, kAttachmentRounding * terms);
      stage.radius = std::max(stage.radius, vertices_.radius(attachment->slot, map) + stage.rounding);
    }
    if (!(stage.radius < kLargestMagnitude && stage.gain < kLargestMagnitude)) return false;

    Stage& parent = stages_[stage.parent];
    // Interpolation overestimates a round set by up to radius / cells^2. An even count puts the axes on the grid.
    const double wanted_cells = std::sqrt(stage.gain * stage.radius / (kTableShare * tolerance_));
    stage.cells = 2 * static_cast<int>(std::ceil((wanted_cells < kFinestGrid ? wanted_cells + 0.01 : kFinestGrid) / 2));
    if (stage.depth < kDeepestStage) choose_sweep(stage, tolerance_ / (parent.gain * stage.radius));
    double farthest = stage.stretch() * stage.radius;
    if (stage.translation != nullptr) {
      stage.shifts = stage.translation->choose(kSampleShare * tolerance_ / parent.gain);
      farthest += stage.translation->size;
    }
    parent.radius = std::max(parent.radius, farthest);
    return true;
  }

  // `tolerance` is for the norm of the map.
  void choose_sweep(Stage& stage, double tolerance) {
    if (stage.scale != nullptr) {
      stage.sweep = Sweep::kMaps;
      stage.maps = stage.scale->choose(kSampleShare * tolerance);
    } else if (stage.rotations->corners.empty()) {
      shrink_radius(stage);
    } else if (stage.rotations->corners.size() == 1 || stage.rotations->spread <= stage.rotations->slack + tolerance) {
      stage.sweep = Sweep::kMaps;
      stage.maps = {{&stage.rotations->middle, 1}, stage.rotations->spread};
    } else {
      stage.sweep = Sweep::kSearch;
    }
  }

  // A radius that adds up the stages below supposes that they can all line up. Where it is the whole answer, measure
  // it. The farthest point x of X is within an angle a of some point g of the grid, with sin a <= sqrt(2) / cells, and
  // so h(g) >= |g| |x| cos a.
  void shrink_radius(Stage& stage) {
    if (stage.children.empty() || stage.cells < 4) return;
    double largest = 0;
    const int cells = stage.cells;
    for (int x = 0; x <= cells; ++x) {
      for (int y = 0; y <= cells; ++y) {
        const bool on_a_side = x % cells == 0 || y % cells == 0;
        for (int z = 0; z <= cells; z += on_a_side ? 1 : cells)
          largest = carried_support(stage, glm::normalize(grid_point({x, y, z}, cells)), largest);
      }
    }
    stage.radius = std::min(stage.radius, largest / std::sqrt(1 - 2.0 / (cells * cells)));
  }

  static glm::dvec3 grid_point(const glm::ivec3& index, int cells) {
    return glm::dvec3(2 * index - cells) / (1.0 * cells);
  }

  // At least `floor`, and at least h(u). What cannot rise above the floor is not looked at.
  double carried_support(const Stage& stage, const glm::dvec3& u, double floor = -HUGE_VAL) {
    const double length = glm::length(u);
    const double tolerance = kSampleShare * tolerance_ / stage.gain * length;
    for (const Attachment* attachment : stage.attachments) {
      const glm::dmat4x3& map = attachment->frame.node_from_frame;
      const double shift = glm::dot(u, map[3]) + stage.rounding * length;
      floor =
          std::max(floor, shift + vertices_.support(attachment->slot, u * glm::dmat3(map), floor - shift, tolerance));
    }
    for (const uint32_t child : stage.children) floor = moved_support(stages_[child], u, length, floor);
    return floor;
  }

  // The same for what the stage makes of X, in its parent's space.
  double moved_support(Stage& stage, const glm::dvec3& u, double length, double floor) {
    double shift = stage.translation == nullptr ? 0 : -HUGE_VAL;
    for (const glm::dvec3& t : stage.shifts.samples) shift = std::max(shift, glm::dot(u, t));
    shift += stage.shifts.slack * length;
    const double ball = stage.radius * length;
    const double ceiling = shift + stage.stretch() * ball;
    if (ceiling <= floor || stage.sweep == Sweep::kBall) return std::max(floor, ceiling);

    shift += (stage.sweep == Sweep::kMaps ? stage.maps.slack : stage.rotations->slack) * ball;
    const bool is_one_map = stage.maps.samples.size() == 1;
    const size_t side = stage.cells + 1;
    if (!is_one_map && stage.table.empty()) stage.table.assign(side * side * side, NAN);
    double reached = -HUGE_VAL;
    if (stage.sweep == Sweep::kSearch) {
      const auto support = [&](const glm::dvec3& v) { return tabulated_support(stage, v); };
      RotationSearch search(support, u, floor - shift, ball, tolerance_ / stage.gain * length);
      reached = search.run(*stage.rotations, stage.values);
    } else if (is_one_map) {
      reached = carried_support(stage, u * stage.maps.samples[0], floor - shift);
    } else {
      for (const glm::dmat3& map : stage.maps.samples) reached = std::max(reached, tabulated_support(stage, u * map));
    }
    return std::max(floor, std::min(shift + reached, ceiling));
  }

  // u is `major` times a point on a face of the cube, and that is a weighted mean of the corners of its cell.
  double tabulated_support(Stage& stage, const glm::dvec3& u) {
    const glm::dvec3 size = glm::abs(u);
    const double major = std::max({size.x, size.y, size.z});
    if (major < 1e-250) return 0;                                             // A scale has collapsed.
    const int axis = (size.x == major ? 0 : 1) << (size.y == major ? 0 : 1);  // 0, 1 or 2, with no branch.
    const double half_cells = stage.cells / 2.0, scale = half_cells / major;
    const int side = stage.cells + 1;
    // These go round the axes, so that the face's two follow its own.
    const double numbers[5] = {u.x, u.y, u.z, u.x, u.y};
    const int strides[5] = {side * side, side, 1, side * side, side};
    const double down = numbers[axis + 1] * scale + half_cells;
    const double across = numbers[axis + 2] * scale + half_cells;
    const int row = std::min(static_cast<int>(down), stage.cells - 1);
    const int column = std::min(static_cast<int>(across), stage.cells - 1);
    const int next_row = strides[axis + 1], next_column = strides[axis + 2];
    const int first = (numbers[axis] > 0 ? stage.cells : 0) * strides[axis] + row * next_row + column * next_column;

    const auto entry = [&](int index) {
      return std::isnan(stage.table[index]) ? tabulate(stage, index) : stage.table[index];
    };
    const auto along_row = [&](int index) {
      const double left = entry(index);
      return left + (entry(index + next_column) - left) * (across - column);
    };
    const double upper = along_row(first);
    return major * (upper + (along_row(first + next_row) - upper) * (down - row));
  }

  double tabulate(Stage& stage, int index) {
    const int side = stage.cells + 1;
    const glm::ivec3 at(index / (side * side), index / side % side, index % side);
    return stage.table[index] = carried_support(stage, grid_point(at, stage.cells));
  }

  const Scene& scene_;
  std::span<const NodeRange> ranges_;
  const JointVertices& vertices_;
  double tolerance_;
  std::vector<Stage> stages_;  // The first is the scene itself.
  std::unordered_map<uint32_t, uint32_t> by_node_;
};

}  // namespace

WideBox box_around_attachments(const Scene& scene, std::span<const NodeRange> ranges, const JointVertices& vertices,
                               std::span<const Attachment> attachments, double tolerance) {
  TreeSupport support(scene, ranges, vertices, tolerance);
  for (const Attachment& attachment : attachments) support.attach(attachment);
  return support.box();
}

}  // namespace cooker
