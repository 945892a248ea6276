// The triangles of two drafts together, numbered among themselves and laid out for the kernels.
#pragma once

#include <span>

#include "meshlets/district.hpp"

namespace cooker {

/// The most triangles in a pool.
inline constexpr size_t kPoolSize = 1024;

/// The first draft's triangles come first. Results have an entry per triangle, and then padding.
class Pool {
 public:
  explicit Pool(const District& district);

  void fill(const Draft& first, const Draft& second);

  size_t triangle_count() const { return triangles_.size(); }
  size_t vertex_count() const { return vertices_.size(); }
  const std::array<uint16_t, 3>& corners(size_t triangle) const { return corners_[triangle]; }

  /// Per vertex, the number of corners that it is.
  std::span<const uint16_t> valences() const { return valences_; }

  /// Per triangle, -1 if it has this vertex and 0 if not.
  const int8_t* fan(size_t vertex) const { return &fans_[vertex * wobbles_.size()]; }

  /// An outline of no size, at this triangle.
  Outline outline_at(size_t triangle) const;

  /// The radius and the cone that each triangle needs, around the outline's centre and axis.
  void needs(const Outline& outline, std::vector<float>& radii, std::vector<float>& cones);

  /// Makes a draft of some of the triangles, with a nearly tightest outline.
  void make_draft(std::span<const uint16_t> triangles, Draft& draft);

 private:
  void number(const Draft& first, const Draft& second);
  void transpose();
  void list_vertices(std::span<const uint16_t> triangles, Draft& draft);
  void fit_sphere(Draft& draft);
  void fit_cone(Draft& draft);

  const District& district_;
  std::vector<uint16_t> numbers_;  // Per vertex of the district, its number in the pool.

  std::vector<uint32_t> triangles_, vertices_;  // The district's.
  std::vector<std::array<uint16_t, 3>> corners_;
  std::vector<uint16_t> valences_;
  std::vector<int8_t> fans_;
  std::vector<float> places_, normals_, turns_, wobbles_;  // Columns.

  std::vector<float> no_mask_, vertex_mask_, triangle_mask_;
  std::vector<float> squares_, strays_, angles_, best_angles_;
};

}  // namespace cooker
