// By splits.hpp a posed vertex is x = F t + sum_e D_e y_e, where the runtime knows F and the D_e, and the cooker t and
// y. By gauge.hpp the sum is at most y's size times a number that the runtime evaluates.
//
// Sphere. That number is the pull. A vertex is within pull * size of F t, and t is in a sphere of typical space. With
// routes.hpp, it is within stretch * length + pull * size of F c, where no joint and not F stretches by more.
//
// Cone. A face's two posed tangents split in the same way, with the twist as that number. Taken back through F, they
// are the typical ones, which are orthonormal, plus at most tilt = twist * size / (F's smallest singular value). If
// that is below 1, the posed plane comes within tilt of each typical unit tangent, so the normal turns by at most
// asin(tilt).
//
// Morphs add w_k times their own split to either. The sizes cover every weight in range, by the triangle inequality.
#include "bounds/any_pose/live_meshlet.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "bounds/any_pose/frame.hpp"
#include "bounds/any_pose/routes.hpp"
#include "geometry/rounding.hpp"
#include "meshlets/facing.hpp"
#include "motion/bounded_affine.hpp"

namespace cooker {
namespace {

constexpr double kWorthRouting = 1.02;  // A vertex that usually stays within this many radii keeps its straight route.

double magnitude(const glm::dvec4& v) { return glm::dot(glm::abs(v), glm::dvec4(1)); }

// The guarantee leaves out a triangle for as long as it has next to no area in its principal joint's space. This one
// never has more.
bool is_exempt(const VertexCluster& cluster, uint32_t principal, const std::array<uint32_t, 3>& corners) {
  const uint32_t a = corners[0], b = corners[1], c = corners[2];
  if (are_twins(cluster, a, b) || are_twins(cluster, b, c) || are_twins(cluster, c, a)) return true;
  const auto is_rigid = [&](uint32_t v) {
    return cluster.weights_of(v).size() == 1 &&
           cluster.joints[cluster.weights_of(v)[0].joint].palette_index == principal &&
           std::all_of(cluster.morphs.begin(), cluster.morphs.end(),
                       [&](const VertexCluster::Morph& morph) { return morph.offsets[v] == morph.offsets[a]; });
  };
  const glm::dvec3 origin = cluster.positions[a];
  const glm::dvec3 normal =
      glm::cross(glm::dvec3(cluster.positions[b]) - origin, glm::dvec3(cluster.positions[c]) - origin);
  return glm::length(normal) < kLeastNormal * cluster.sphere.radius * cluster.sphere.radius &&
         std::all_of(corners.begin(), corners.end(), is_rigid);
}

// Nothing if a triangle that counts is too thin in the typical pose to have a normal. Dividing by more than kThinnest
// leaves the doubles' rounding below that of one float operation.
std::optional<std::vector<TypicalFace>> typical_faces(const VertexCluster& cluster, const Meshlet& meshlet,
                                                      const Splits& vertices) {
  constexpr double kThinnest = 1e-7;
  std::vector<TypicalFace> faces;
  faces.reserve(meshlet.triangles.size() / 3);
  for (size_t i = 0; i < meshlet.triangles.size(); i += 3) {
    std::array<uint32_t, 3> corners = {meshlet.triangles[i], meshlet.triangles[i + 1], meshlet.triangles[i + 2]};
    if (is_exempt(cluster, meshlet.joint, corners)) continue;
    const auto edge = [&](size_t from, size_t to) {
      return glm::dvec3(vertices.typical(corners[to]) - vertices.typical(corners[from]));
    };
    // With the longest edge as the base, the foot is no longer than it.
    const std::array lengths = {glm::length(edge(0, 1)), glm::length(edge(1, 2)), glm::length(edge(2, 0))};
    const auto longest = std::max_element(lengths.begin(), lengths.end());
    std::rotate(corners.begin(), corners.begin() + (longest - lengths.begin()), corners.end());
    const glm::dvec3 first = edge(0, 1) / *longest, normal = glm::cross(first, edge(0, 2));
    const double height = glm::length(normal);
    if (!(height > kThinnest)) return std::nullopt;
    faces.push_back(
        {corners[0], corners[1], corners[2], *longest, glm::dot(first, edge(0, 2)), height, normal / height});
  }
  return faces;
}

std::vector<WideBox> as_boxes(const Splits& splits) {
  std::vector<WideBox> points;
  points.reserve(splits.size());
  for (size_t i = 0; i < splits.size(); ++i) points.push_back({splits.typical(i), splits.typical(i)});
  return points;
}

// The sphere around the vertices in the typical pose, which choosing the links needs first.
CookedSphere typical_sphere(const TypicalSpace& space, const VertexCluster& cluster) {
  const LinkTree no_links = {.link_to = std::vector(cluster.joints.size(), kNone)};
  return enclosing_sphere(as_boxes(split_vertices(space, cluster, no_links, cluster.positions, 1)));
}

class LiveBound {
 public:
  LiveBound(const LiveInputs& inputs, const VertexCluster& cluster, const Meshlet& meshlet)
      : inputs_(inputs),
        cluster_(cluster),
        result_{.sphere = typical_sphere(inputs.space, cluster), .joint = cluster.joints[0].palette_index},
        tree_(make_link_tree(inputs.usual, cluster, result_.sphere)),
        vertices_(split_vertices(inputs.space, cluster, tree_, cluster.positions, 1)),
        faces_(typical_faces(cluster, meshlet, vertices_).value_or(std::vector<TypicalFace>())) {
    constexpr float kWidestUseful = 1.5F;  // Radians.
    if (aim_cone(nullptr).wobble > kWidestUseful) faces_.clear();
    weights_ = choose_frame(tree_, vertices_, split_tangents(vertices_, faces_), result_.sphere.radius);
    vertices_.subtract_frame(weights_);
    for (size_t e = 0; e < weights_.size(); ++e) {
      result_.terms.push_back({cluster.joints[tree_.links[e].from].palette_index,
                               cluster.joints[tree_.links[e].to].palette_index, weights_[e]});
    }
    for (const VertexCluster::Morph& morph : cluster.morphs) offsets_.push_back(split_offsets(morph.offsets));
  }

  CookedLiveMeshlet run() && {
    bound_radius();
    if (!faces_.empty()) bound_cone();
    bound_pull();  // Last, since it changes the vertices' levers.
    return std::move(result_);
  }

 private:
  Splits split_offsets(std::span<const glm::vec3> offsets) const {
    Splits splits = split_vertices(inputs_.space, cluster_, tree_, offsets, 0);
    splits.subtract_frame(weights_);
    return splits;
  }

  double limit_of(size_t morph) const { return inputs_.limits[cluster_.morphs[morph].target]; }

  // The runtime's J_j are off by 5 c roundings of their largest entry, where c is the condition. So a link is off by
  // 10 c + 2 of them, and F, which is a sum of k + 1 terms, by (5 c + k + 2) (1 + 2 sum_e |m_e|). Each of the three
  // coordinates of F t + sum_e D_e y_e inherits those errors. Taking 2 for the root of 3 pays for terms of second
  // order. A route of length `detour` has c in the place of t, and meets the error of a J_j along each of its legs.
  double rounding_of(std::span<const glm::dvec4> split, double detour = 0) const {
    const double joint_error = 5 * inputs_.space.condition;
    double growth = 1, levers = 0;
    for (size_t e = 0; e < weights_.size(); ++e) {
      growth += 2 * std::abs(weights_[e]);
      levers += magnitude(split[1 + e]);
    }
    const double frame_error = (joint_error + static_cast<double>(weights_.size()) + 2) * growth;
    return 2 * 0x1p-24 * (frame_error * (magnitude(split[0]) + 4 * detour) + (2 * joint_error + 2) * levers);
  }

  // How far the padding can move a vertex in typical space: Q_j's largest singular value, by Gershgorin.
  double typical_padding() const {
    if (inputs_.padding == 0) return 0;
    double stretch = 0;
    for (const VertexCluster::Joint& joint : cluster_.joints)
      stretch = std::max(stretch, largest_stretch(glm::dmat3(inputs_.space.typical_from_mesh[joint.palette_index])));
    return inputs_.padding * stretch;
  }

  void bound_radius() {
    const double padding = typical_padding();
    std::vector<WideBox> boxes = as_boxes(vertices_);
    for (size_t k = 0; k < offsets_.size(); ++k) {
      const uint32_t target = cluster_.morphs[k].target;
      result_.morphs.push_back({target, enclosing_sphere(as_boxes(offsets_[k]))});
      for (size_t v = 0; v < boxes.size(); ++v)
        boxes[v] =
            add_multiples(boxes[v], offsets_[k].typical(v), inputs_.ranges[target].low, inputs_.ranges[target].high);
    }
    result_.unmorphed_radius = round_up(result_.sphere.radius + padding);
    double radius = result_.sphere.radius;
    for (const WideBox& box : boxes) radius = std::max(radius, farthest_corner(box, result_.sphere.center));
    result_.sphere.radius = round_up(radius + padding);
  }

  // Finds each vertex's route, and widens the sphere to the longest. Returns how much shorter than that each is.
  std::vector<double> route_vertices() {
    const double radius = result_.sphere.radius;
    std::vector<double> lengths(vertices_.size());
    for (size_t v = 0; v < lengths.size(); ++v) {
      const glm::dvec3 straight = glm::dvec3(vertices_.typical(v)) - glm::dvec3(result_.sphere.center);
      lengths[v] = glm::length(straight);
      if (lengths[v] + usual_movement(tree_, vertices_.levers(v)) > kWorthRouting * radius)
        lengths[v] = reroute(tree_, weights_, straight, radius, vertices_.all(v).subspan(1));
    }
    result_.sphere.radius = round_up(std::max(radius, *std::max_element(lengths.begin(), lengths.end())));
    result_.unmorphed_radius = result_.sphere.radius;
    for (double& length : lengths) length = result_.sphere.radius - length;
    return lengths;
  }

  void bound_pull() {
    // A vertex that is deep inside the sphere can take more pull. Morphs and padding may take any vertex to the rim.
    const bool has_depths = offsets_.empty() && inputs_.padding == 0;
    const double spare = (result_.sphere.radius - unpadded_radius_) / 2;
    const std::vector<double> depths = has_depths ? route_vertices() : std::vector<double>(vertices_.size());
    double usual_pull = 1e-3 * result_.sphere.radius;
    for (size_t v = 0; v < depths.size(); ++v)
      usual_pull = std::max(usual_pull, usual_movement(tree_, vertices_.levers(v)));
    std::vector<GaugeSample> samples;
    samples.reserve(depths.size());
    for (size_t v = 0; v < depths.size(); ++v)
      samples.push_back({vertices_.levers(v), {}, usual_pull / (usual_pull + depths[v])});
    const Gauge gauge(tree_.links, samples, spare);

    std::vector<double> sizes(depths.size()), roundings(depths.size());
    const auto add = [&](const Splits& splits, double times) {
      for (size_t v = 0; v < sizes.size(); ++v) {
        sizes[v] += times * gauge.size(splits.levers(v));
        roundings[v] += times * rounding_of(splits.all(v), has_depths ? result_.sphere.radius : 0);
      }
    };
    add(vertices_, 1);
    for (size_t k = 0; k < offsets_.size(); ++k) add(offsets_[k], limit_of(k));
    // The padding is within three offsets, one along each axis.
    for (int axis = 0; axis < 3 && inputs_.padding > 0; ++axis)
      add(split_offsets(std::vector(sizes.size(), glm::mat3(1)[axis])), inputs_.padding);

    const double largest = *std::max_element(sizes.begin(), sizes.end());
    const std::vector<CookedForm> forms = gauge.forms(largest);
    for (size_t e = 0; e < forms.size(); ++e) result_.terms[e].pull = forms[e];
    result_.pull_rounding = round_up(*std::max_element(roundings.begin(), roundings.end()));
    if (largest > 0 && has_depths) bound_rim(depths, sizes, largest, usual_value(forms));
    result_.usual_radius_factor = (result_.sphere.radius + result_.rim_share * usual_value(forms)) / unpadded_radius_;
  }

  // A vertex ends up at most share * pull - depth beyond the sphere, where its share is its size over the largest. That
  // is a line in the pull. Take the highest of them all at one pull, p. Each is then under the line from the origin to
  // that point while the pull is below p, and under the line of slope 1 from there on.
  void bound_rim(std::span<const double> depths, std::span<const double> sizes, double largest, double p) {
    if (!(p > 0 && std::isfinite(p))) return;
    double beyond = 0;
    for (size_t v = 0; v < depths.size(); ++v) beyond = std::max(beyond, sizes[v] / largest * p - depths[v]);
    result_.rim_share = round_up(beyond / p);
    result_.core_depth = -round_up(beyond - p);
  }

  // The root of the forms' sum, for the usual links.
  double usual_value(std::span<const CookedForm> forms) const {
    double sum = 0;
    for (size_t e = 0; e < forms.size(); ++e) sum += form_value(forms[e], tree_.links[e].gram);
    return std::sqrt(sum);
  }

  // A cone around the faces' normals and, given their tangents, around how those usually wobble.
  Facing aim_cone(const Splits* tangents) const {
    std::vector<Facing> facings;
    facings.reserve(faces_.size());
    for (size_t f = 0; f < faces_.size(); ++f) {
      double wobble = 0;
      for (size_t i = 2 * f; tangents != nullptr && i < 2 * f + 2; ++i)
        wobble = std::max(wobble, usual_movement(tree_, tangents->levers(i)));
      facings.push_back({faces_[f].normal, static_cast<float>(std::min(0.4 * wobble, 1.0))});
    }
    return enclosing_cone(facings);
  }

  // With the eye at an angle phi to the axis, the runtime culls if cos(phi + A) > tilt + rho, where A is the cone's
  // angle and rho stands for the sphere. A face at an angle B to the axis needs cos(phi + B) > its own tilt + rho. And
  // cos(phi + B) / cos(phi + A) is at least cos B / cos A, so its own tilt may be that many times the meshlet's.
  void bound_cone() {
    const Splits tangents = split_tangents(vertices_, faces_);
    const glm::vec3 axis = aim_cone(&tangents).direction;
    std::vector<double> importances(faces_.size());
    for (size_t f = 0; f < faces_.size(); ++f)
      importances[f] = glm::dot(faces_[f].normal, glm::normalize(glm::dvec3(axis))) - 0x1p-22;
    const double cosine = *std::min_element(importances.begin(), importances.end());
    if (!(cosine > 0.02)) return;
    std::vector<GaugeSample> samples;
    samples.reserve(faces_.size());
    for (size_t f = 0; f < faces_.size(); ++f) {
      importances[f] = cosine / importances[f];
      samples.push_back({tangents.levers(2 * f), tangents.levers(2 * f + 1), importances[f]});
    }

    std::vector<Splits> morph_tangents;
    morph_tangents.reserve(offsets_.size());
    for (const Splits& offsets : offsets_) morph_tangents.push_back(split_tangents(offsets, faces_));
    bound_morph_twists(morph_tangents, importances);

    const Gauge gauge(tree_.links, samples, std::min(result_.morph_twist, 1.0F) / 2);
    double largest = 0, rounding = 0;
    for (size_t f = 0; f < faces_.size(); ++f) {
      double size = 0, own_rounding = 0;
      const auto add = [&](const Splits& splits, double times) {
        size += times * gauge.size(splits.levers(2 * f), splits.levers(2 * f + 1));
        own_rounding += times * (rounding_of(splits.all(2 * f)) + rounding_of(splits.all(2 * f + 1)));
      };
      add(tangents, 1);
      for (size_t k = 0; k < morph_tangents.size(); ++k) add(morph_tangents[k], limit_of(k));
      largest = std::max(largest, importances[f] * size);
      rounding = std::max(rounding, importances[f] * own_rounding);
    }
    const std::vector<CookedForm> forms = gauge.forms(largest);
    for (size_t e = 0; e < forms.size(); ++e) result_.terms[e].twist = forms[e];
    result_.twist_rounding = round_up(rounding);
    result_.cone_axis = axis;
    result_.cone_sine = round_up(std::sqrt(1 - cosine * cosine));
    result_.usual_cone = std::acos(cosine) + usual_value(forms);
  }

  // What morphs do to the typical tangents themselves, which F does not change.
  void bound_morph_twists(std::span<const Splits> morph_tangents, std::span<const double> importances) {
    for (size_t f = 0; f < faces_.size(); ++f) {
      double in_range = 0;
      for (size_t k = 0; k < morph_tangents.size(); ++k) {
        const glm::dvec4 &a = morph_tangents[k].typical(2 * f), &b = morph_tangents[k].typical(2 * f + 1);
        const double twist = importances[f] * largest_of_two_columns(glm::dot(a, a), glm::dot(b, b), glm::dot(a, b));
        result_.morphs[k].twist = std::max(result_.morphs[k].twist, round_up(twist));
        in_range += limit_of(k) * twist;
      }
      result_.morph_twist = std::max(result_.morph_twist, round_up(in_range));
    }
  }

  const LiveInputs& inputs_;
  const VertexCluster& cluster_;
  CookedLiveMeshlet result_;
  const double unpadded_radius_ = result_.sphere.radius;  // Without morphs, too.
  const LinkTree tree_;
  Splits vertices_;
  std::vector<TypicalFace> faces_;  // Empty if there can be no cone.
  std::vector<float> weights_;      // The m_e.
  std::vector<Splits> offsets_;     // Per morph of the cluster.
};

}  // namespace

CookedLiveMeshlet bound_live_meshlet(const LiveInputs& inputs, const VertexCluster& cluster, const Meshlet& meshlet) {
  return LiveBound(inputs, cluster, meshlet).run();
}

}  // namespace cooker
