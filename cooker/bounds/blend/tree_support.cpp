// A skinned vertex is a weighted mean of where its joints put it, so a box that holds each joint's vertices under that
// joint alone holds the mesh.
//
// Each node is a chain of links, x -> t + M x: one for its translation and rotation, one for a turn by code, and one
// for its scale. What a link carries is a set X in its own space: attachments, and the links below it, each in all of
// their poses. X is known by its support function, h(u) = max u.x. Because links move independently, the support of
// what the link makes of X is
//
//     max over t of u.t  +  max over M of h(M^T u),
//
// and covers.hpp and rotations.hpp bound both maxima by samples. The box is that support at the root, along the six
// axes.
//
// Asked like this, the number of questions would multiply from link to link. So a link with several samples answers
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

// Links below this depth count as balls, which keeps the recursion within any thread's stack.
constexpr uint32_t kDeepestLink = 768;
// Beyond this, a product of a direction and a radius might overflow.
constexpr double kLargestMagnitude = 1e70;
// A search over rotations gets the tolerance. Vertices, translations and scales are cheap to be precise about, and get
// less. A table is dear, and seldom errs by as much as it may, so it gets more.
constexpr double kSampleShare = 0.1;
constexpr double kTableShare = 8;
constexpr double kFinestGrid = 12;
// The share of its terms' size that an attachment adds for rounding. The covers do the same for the links.
constexpr double kAttachmentRounding = 1e-9;

// How the largest support over a link's linear maps is bounded.
enum class Sweep : uint8_t {
  kBall,    // By the radius alone.
  kMaps,    // By a few maps, and a slack.
  kSearch,  // By a RotationSearch.
};

struct Link {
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
      : scene_(scene), ranges_(ranges), vertices_(vertices), tolerance_(tolerance), links_(1) {}

  void attach(const Attachment& attachment) {
    links_[link_of(attachment.frame.node)].attachments.push_back(&attachment);
  }

  WideBox box() {
    // A link comes after its parent, so this goes from the leaves to the root.
    for (size_t index = links_.size() - 1; index > 0; --index) {
      if (!prepare(links_[index])) return kEverywhere;
    }
    WideBox box;
    for (int axis = 0; axis < 3; ++axis) {
      glm::dvec3 direction(0);
      direction[axis] = 1;
      box.max[axis] = carried_support(links_[0], direction);
      box.min[axis] = -carried_support(links_[0], -direction);
    }
    return box;
  }

 private:
  uint32_t add_link(Link link) {
    const auto index = static_cast<uint32_t>(links_.size());
    Link& parent = links_[link.parent];
    parent.children.push_back(index);
    link.depth = parent.depth + 1;
    link.gain = parent.gain * link.stretch();
    links_.push_back(std::move(link));
    return index;
  }

  // The link whose space is the node's own. Those on the way to it are added as needed.
  uint32_t link_of(uint32_t node) {
    std::vector<uint32_t> missing;
    for (; node != kNone && !by_node_.contains(node); node = scene_.nodes[node].parent) missing.push_back(node);
    uint32_t link = node == kNone ? 0 : by_node_[node];
    for (; !missing.empty(); missing.pop_back()) {
      const NodeRange& range = ranges_[missing.back()];
      assert(!range.translation.samples.empty());
      link = add_link({.parent = link, .translation = &range.translation, .rotations = &range.rotation});
      if (range.turn != nullptr) link = add_link({.parent = link, .rotations = range.turn});
      link = add_link({.parent = link, .scale = &range.scale});
      by_node_[missing.back()] = link;
    }
    return link;
  }

  // Finds the link's radius and chooses its precision, once its children have theirs. False if it is too large.
  bool prepare(Link& link) {
    for (const Attachment* attachment : link.attachments) {
      const glm::dmat4x3& map = attachment->frame.node_from_frame;
      const double terms = largest_stretch(glm::dmat3(map)) * vertices_.size() + glm::length(map[3]);
      if (!(terms < kLargestMagnitude)) return false;
      link.rounding = std::max(link.rounding, kAttachmentRounding * terms);
      link.radius = std::max(link.radius, vertices_.radius(attachment->slot, map) + link.rounding);
    }
    if (!(link.radius < kLargestMagnitude && link.gain < kLargestMagnitude)) return false;

    Link& parent = links_[link.parent];
    // Interpolation overestimates a round set by up to radius / cells^2. An even count puts the axes on the grid.
    const double wanted_cells = std::sqrt(link.gain * link.radius / (kTableShare * tolerance_));
    link.cells = 2 * static_cast<int>(std::ceil((wanted_cells < kFinestGrid ? wanted_cells + 0.01 : kFinestGrid) / 2));
    if (link.depth < kDeepestLink) choose_sweep(link, tolerance_ / (parent.gain * link.radius));
    double farthest = link.stretch() * link.radius;
    if (link.translation != nullptr) {
      link.shifts = link.translation->choose(kSampleShare * tolerance_ / parent.gain);
      farthest += link.translation->size;
    }
    parent.radius = std::max(parent.radius, farthest);
    return true;
  }

  // `tolerance` is for the norm of the map.
  void choose_sweep(Link& link, double tolerance) {
    if (link.scale != nullptr) {
      link.sweep = Sweep::kMaps;
      link.maps = link.scale->choose(kSampleShare * tolerance);
    } else if (link.rotations->corners.empty()) {
      shrink_radius(link);
    } else if (link.rotations->corners.size() == 1 || link.rotations->spread <= link.rotations->slack + tolerance) {
      link.sweep = Sweep::kMaps;
      link.maps = {{&link.rotations->middle, 1}, link.rotations->spread};
    } else {
      link.sweep = Sweep::kSearch;
    }
  }

  // A radius that adds up the links below supposes that they can all line up. Where it is the whole answer, measure
  // it. The farthest point x of X is within an angle a of some point g of the grid, with sin a <= sqrt(2) / cells, and
  // so h(g) >= |g| |x| cos a.
  void shrink_radius(Link& link) {
    if (link.children.empty() || link.cells < 4) return;
    double largest = 0;
    const int cells = link.cells;
    for (int x = 0; x <= cells; ++x) {
      for (int y = 0; y <= cells; ++y) {
        const bool on_a_side = x % cells == 0 || y % cells == 0;
        for (int z = 0; z <= cells; z += on_a_side ? 1 : cells)
          largest = carried_support(link, glm::normalize(grid_point({x, y, z}, cells)), largest);
      }
    }
    link.radius = std::min(link.radius, largest / std::sqrt(1 - 2.0 / (cells * cells)));
  }

  static glm::dvec3 grid_point(const glm::ivec3& index, int cells) {
    return glm::dvec3(2 * index - cells) / (1.0 * cells);
  }

  // At least `floor`, and at least h(u). What cannot rise above the floor is not looked at.
  double carried_support(const Link& link, const glm::dvec3& u, double floor = -HUGE_VAL) {
    const double length = glm::length(u);
    const double tolerance = kSampleShare * tolerance_ / link.gain * length;
    for (const Attachment* attachment : link.attachments) {
      const glm::dmat4x3& map = attachment->frame.node_from_frame;
      const double shift = glm::dot(u, map[3]) + link.rounding * length;
      floor =
          std::max(floor, shift + vertices_.support(attachment->slot, u * glm::dmat3(map), floor - shift, tolerance));
    }
    for (const uint32_t child : link.children) floor = moved_support(links_[child], u, length, floor);
    return floor;
  }

  // The same for what the link makes of X, in its parent's space.
  double moved_support(Link& link, const glm::dvec3& u, double length, double floor) {
    double shift = link.translation == nullptr ? 0 : -HUGE_VAL;
    for (const glm::dvec3& t : link.shifts.samples) shift = std::max(shift, glm::dot(u, t));
    shift += link.shifts.slack * length;
    const double ball = link.radius * length;
    const double ceiling = shift + link.stretch() * ball;
    if (ceiling <= floor || link.sweep == Sweep::kBall) return std::max(floor, ceiling);

    shift += (link.sweep == Sweep::kMaps ? link.maps.slack : link.rotations->slack) * ball;
    const bool is_one_map = link.maps.samples.size() == 1;
    const size_t side = link.cells + 1;
    if (!is_one_map && link.table.empty()) link.table.assign(side * side * side, NAN);
    double reached = -HUGE_VAL;
    if (link.sweep == Sweep::kSearch) {
      const auto support = [&](const glm::dvec3& v) { return tabulated_support(link, v); };
      RotationSearch search(support, u, floor - shift, ball, tolerance_ / link.gain * length);
      reached = search.run(*link.rotations, link.values);
    } else if (is_one_map) {
      reached = carried_support(link, u * link.maps.samples[0], floor - shift);
    } else {
      for (const glm::dmat3& map : link.maps.samples) reached = std::max(reached, tabulated_support(link, u * map));
    }
    return std::max(floor, std::min(shift + reached, ceiling));
  }

  // u is `major` times a point on a face of the cube, and that is a weighted mean of the corners of its cell.
  double tabulated_support(Link& link, const glm::dvec3& u) {
    const glm::dvec3 size = glm::abs(u);
    const double major = std::max({size.x, size.y, size.z});
    if (major < 1e-250) return 0;  // A scale has collapsed.
    const int axis = (size.x == major ? 0 : 1) << (size.y == major ? 0 : 1);
    const double half_cells = link.cells / 2.0, scale = half_cells / major;
    const int side = link.cells + 1;
    // These go round the axes, so that the face's two follow its own.
    const double numbers[5] = {u.x, u.y, u.z, u.x, u.y};
    const int strides[5] = {side * side, side, 1, side * side, side};
    const double down = numbers[axis + 1] * scale + half_cells;
    const double across = numbers[axis + 2] * scale + half_cells;
    const int row = std::min(static_cast<int>(down), link.cells - 1);
    const int column = std::min(static_cast<int>(across), link.cells - 1);
    const int next_row = strides[axis + 1], next_column = strides[axis + 2];
    const int first = (numbers[axis] > 0 ? link.cells : 0) * strides[axis] + row * next_row + column * next_column;

    const auto entry = [&](int index) {
      return std::isnan(link.table[index]) ? tabulate(link, index) : link.table[index];
    };
    const auto along_row = [&](int index) {
      const double left = entry(index);
      return left + (entry(index + next_column) - left) * (across - column);
    };
    const double upper = along_row(first);
    return major * (upper + (along_row(first + next_row) - upper) * (down - row));
  }

  double tabulate(Link& link, int index) {
    const int side = link.cells + 1;
    const glm::ivec3 at(index / (side * side), index / side % side, index % side);
    return link.table[index] = carried_support(link, grid_point(at, link.cells));
  }

  const Scene& scene_;
  std::span<const NodeRange> ranges_;
  const JointVertices& vertices_;
  double tolerance_;
  std::vector<Link> links_;  // The first is the scene itself.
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
