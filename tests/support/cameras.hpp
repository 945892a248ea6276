// Cameras made with glm, as an engine would make them.
#pragma once

#include <bit>

#include <boundsmith/boundsmith.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include "support/random_rig.hpp"

namespace boundsmith {

inline Mat4 narrow(const glm::dmat4& matrix) { return std::bit_cast<Mat4>(glm::mat4(matrix)); }
inline Vec3 narrow(const glm::dvec3& v) { return std::bit_cast<Vec3>(glm::vec3(v)); }
inline glm::dmat4 widen(const Mat4& matrix) { return std::bit_cast<glm::mat4>(matrix); }
inline glm::dvec3 widen(const Vec3& v) { return std::bit_cast<glm::vec3>(v); }

/// A rotation, with any of shear, mirroring and scale, and a translation.
inline glm::dmat4 random_affine(cooker::Random& random, double limit) {
  glm::dmat4 matrix = glm::mat4_cast(random.rotation());
  if (random.one_in(2))
    matrix = glm::scale(matrix, glm::dvec3(1) + random.vector(0.8)) * glm::mat4_cast(random.rotation());
  if (random.one_in(3)) matrix[0] = -matrix[0];
  matrix[3] = glm::dvec4(random.vector(limit), 1);
  return matrix;
}

struct Camera {
  /// It looks past something of this size, so that part of it is in view.
  Camera(cooker::Random& random, const glm::dvec3& target, double size) {
    const glm::dvec3 position = target + size * random.between(0.2, 3) * random.direction();
    const glm::dvec3 forward = glm::normalize(target + random.vector(size / 2) - position);
    const bool orthographic = random.one_in(3);
    const glm::dmat4 projection = orthographic ? glm::orthoZO(-size / 3, size / 3, -size / 3, size / 3, 0.0, 3 * size)
                                               : glm::perspectiveZO(0.5, 1.5, size / 20, 3 * size);
    mirrored = random.one_in(4);
    clip_from_world = widen(narrow(glm::scale(glm::dmat4(1), {mirrored ? -1 : 1, 1, 1}) * projection *
                                   glm::lookAt(position, position + forward, random.direction())));
    frustum = make_frustum(narrow(clip_from_world), DepthRange::kZeroToOne);
    eye = std::bit_cast<Vec4>(orthographic ? glm::vec4(-forward, 0) : glm::vec4(position, 1));
  }

  /// A bit for each side of clip space that the point is beyond.
  uint32_t beyond(const glm::dvec3& point) const {
    const glm::dvec4 c = clip_from_world * glm::dvec4(point, 1);
    uint32_t bits = 0;
    for (const double distance : {c.w + c.x, c.w - c.x, c.w + c.y, c.w - c.y, c.z, c.w - c.z})
      bits = bits << 1 | (distance < 0 ? 1 : 0);
    return bits;
  }

  /// Above zero if the rasteriser sees the triangle as counter-clockwise (Olano and Greer, 1997).
  double winding(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& c) const {
    const auto xyw = [&](const glm::dvec3& point) {
      const glm::dvec4 clip = clip_from_world * glm::dvec4(point, 1);
      return glm::dvec3(clip.x, clip.y, clip.w);
    };
    return glm::dot(xyw(a), glm::cross(xyw(b) - xyw(a), xyw(c) - xyw(a)));
  }

  glm::dmat4 clip_from_world;
  Frustum frustum;
  Vec4 eye;
  bool mirrored;
};

}  // namespace boundsmith
