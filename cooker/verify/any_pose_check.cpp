#include "verify/any_pose_check.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>
#include <boundsmith/cull.hpp>

namespace cooker {
namespace {

namespace bs = boundsmith;

constexpr int kEyesPerMesh = 12;
constexpr int kEyesPerMeshlet = 6;

struct Face {
  glm::dvec3 corner;
  glm::dvec3 normal;  // Unit length.
  double blur;        // Radians by which rounding may have turned the normal.
};

// The triangles that cones answer for.
std::vector<Face> faces_of(const Posed& posed, uint32_t index) {
  const bs::Meshlet& meshlet = posed.mesh.meshlets[index];
  const glm::dmat3 linear(posed.palette[meshlet.joint]);
  // A cross product n of two edges is L^T n / det L in the joint's space.
  const double least = least_normal_length(meshlet) * std::abs(glm::determinant(linear));
  const std::span<const uint32_t> vertices = posed.vertices_of(index);
  std::vector<Face> faces;
  for (const uint32_t corners : posed.triangles_of(index)) {
    const glm::dvec3& a = posed.points[vertices[corners & 0xFF]];
    const glm::dvec3 ab = posed.points[vertices[corners >> 8 & 0xFF]] - a;
    const glm::dvec3 ac = posed.points[vertices[corners >> 16]] - a;
    const glm::dvec3 normal = glm::cross(ab, ac);
    const double length = glm::length(normal);
    const double blur = posed.noise * (glm::length(ab) + glm::length(ac)) / length;
    if (blur < 1 && glm::length(normal * linear) >= least) faces.push_back({a, normal / length, blur});
  }
  return faces;
}

bool shows_a_face(std::span<const Face> faces, const bs::MeshletView& view) {
  const glm::dvec3 eye(view.eye.x, view.eye.y, view.eye.z);
  const double side = view.front_face == bs::FrontFace::kAlongNormal ? 1 : -1;
  return std::any_of(faces.begin(), faces.end(), [&](const Face& face) {
    const glm::dvec3 to_eye = eye - double{view.eye.w} * face.corner;
    const double height = side * glm::dot(face.normal, to_eye);
    return height > 0 && height > face.blur * glm::length(to_eye);
  });
}

// A third of the eyes are orthographic. The others stand from a hundredth of `size` to a thousand times it away.
bs::Vec4 eye_towards(const glm::dvec3& from, const glm::dvec3& direction, double size, Dice& dice) {
  const bool orthographic = dice.one_in(3);
  const glm::vec3 eye = orthographic ? direction : from + direction * size * std::pow(10, dice.between(-2, 3));
  return {eye.x, eye.y, eye.z, orthographic ? 0.0F : 1.0F};
}

class CullingCheck {
 public:
  CullingCheck(const Posed& posed, Dice& dice, const Complaint& complain)
      : posed_(posed), mesh_(posed.mesh), dice_(dice), complain_(complain), visible_(mesh_.meshlets.size()) {
    mesh_.flags &= ~bs::kDoubleSided;  // An engine may do the same, so the cones must hold.
    faces_.reserve(visible_.size());
    for (uint32_t m = 0; m < visible_.size(); ++m) faces_.push_back(faces_of(posed, m));
  }

  // The whole mesh in one batch, as an engine calls it.
  void look_from_around() {
    const double size = glm::distance(posed_.extent.low, posed_.extent.high);
    const glm::dvec3& vertex = posed_.points[mesh_.meshlet_vertices[dice_.below(mesh_.meshlet_vertices.size())]];
    const glm::dvec3 direction = dice_.direction();
    const bs::FrontFace front = dice_.one_in(4) ? bs::FrontFace::kAgainstNormal : bs::FrontFace::kAlongNormal;
    check_eye({.eye = eye_towards(vertex, direction, size, dice_), .front_face = front}, {0, meshlet_count()});
  }

  // Random eyes seldom find a cone that is a little too narrow. These see the meshlet from as far behind as they can
  // while one of its outermost triangles still just faces them.
  void look_from_behind(uint32_t meshlet) {
    const std::vector<Face>& faces = faces_[meshlet];
    if (faces.empty()) return;
    glm::dvec3 mean(0);
    for (const Face& face : faces) mean += face.normal / static_cast<double>(faces.size());
    const double size = glm::distance(faces.front().corner, faces.back().corner) + 0x1p24 * posed_.noise;
    for (int eye = 0; eye < kEyesPerMeshlet; ++eye) {
      const glm::dvec3 leaning = mean + dice_.vector(eye == 0 ? 1e-3 : 1);
      const Face& face = *std::min_element(faces.begin(), faces.end(), [&](const Face& a, const Face& b) {
        return glm::dot(a.normal, leaning) < glm::dot(b.normal, leaning);
      });
      const glm::dvec3 behind = dice_.vector(1e-3) - mean;
      const glm::dvec3 grazing = glm::normalize(behind - glm::dot(behind, face.normal) * face.normal);
      const glm::dvec3 direction = grazing + std::pow(10, dice_.between(-4, -1)) * face.normal;
      check_eye({.eye = eye_towards(face.corner, direction, size, dice_), .front_face = bs::FrontFace::kAlongNormal},
                {meshlet, 1});
    }
  }

  // A plane that leaves just one vertex of the meshlet inside.
  void cut_beside(uint32_t meshlet) {
    const glm::vec3 normal = dice_.direction();
    double farthest = -HUGE_VAL;
    for (const uint32_t vertex : posed_.vertices_of(meshlet))
      farthest = std::max(farthest, glm::dot(glm::dvec3(normal), posed_.points[vertex]));
    const float offset = std::nextafter(static_cast<float>(posed_.noise - farthest), HUGE_VALF);
    const bs::Plane plane = {{normal.x, normal.y, normal.z}, offset};
    if (cull({.planes = {&plane, 1}}, {meshlet, 1}).empty())
      complain_(fmt::format("meshlet {} is culled in any pose by a plane that a vertex is inside", meshlet));
  }

  uint32_t meshlet_count() const { return static_cast<uint32_t>(visible_.size()); }

 private:
  std::span<const uint32_t> cull(const bs::MeshletView& view, bs::Range range) {
    const bs::Palette palette = posed_.runtime_palette();
    return std::span(visible_).first(bs::cull_meshlets(mesh_, bs::Row::kAnyPose, palette, view, visible_, range));
  }

  void check_eye(const bs::MeshletView& view, bs::Range range) {
    const std::span<const uint32_t> kept = cull(view, range);
    for (uint32_t m = range.first; m < range.first + range.count; ++m) {
      if (std::binary_search(kept.begin(), kept.end(), m) || !shows_a_face(faces_[m], view)) continue;
      complain_(fmt::format("meshlet {} is culled in any pose while a triangle faces the eye ({}, {}, {}, {})", m,
                            view.eye.x, view.eye.y, view.eye.z, view.eye.w));
    }
  }

  const Posed& posed_;
  bs::Mesh mesh_;
  Dice& dice_;
  const Complaint& complain_;
  std::vector<uint32_t> visible_;
  std::vector<std::vector<Face>> faces_;  // Per meshlet.
};

}  // namespace

void check_any_pose_shapes(const Posed& posed, const Complaint& complain) {
  if (!posed.extent.is_within(bs::live_box(posed.mesh, posed.runtime_palette()), posed.float_noise))
    complain("a vertex is outside the live box");
  for (uint32_t m = 0; m < posed.mesh.meshlets.size(); ++m) {
    if (!posed.sphere_holds(m, bs::Row::kAnyPose))
      complain(fmt::format("a vertex is outside the any-pose sphere of meshlet {}", m));
  }
}

void check_any_pose_culling(const Posed& posed, Dice& dice, const Complaint& complain) {
  if (posed.mesh.meshlets.empty()) return;
  CullingCheck check(posed, dice, complain);
  for (int eye = 0; eye < kEyesPerMesh; ++eye) check.look_from_around();
  for (uint32_t m = 0; m < check.meshlet_count(); ++m) {
    check.look_from_behind(m);
    check.cut_beside(m);
  }
}

}  // namespace cooker
