// Cooks a scene in memory, and reads it back through the runtime.
#pragma once

#include <functional>

#include <boundsmith/boundsmith.hpp>

#include "cook/cook.hpp"
#include "scene/pose.hpp"
#include "verify/verify.hpp"

namespace cooker {

struct Bounded {
  explicit Bounded(Scene source, const CookOptions& options = {});
  Bounded(const Bounded&) = delete;
  Bounded& operator=(const Bounded&) = delete;

  /// The radius of the first mesh's first meshlet during a row, in mesh space.
  double radius(boundsmith::Row row = boundsmith::Row::kAllClips) const;
  /// Its cone. Infinite if it has none.
  double cone_degrees(boundsmith::Row row = boundsmith::Row::kAllClips) const;
  /// The first instance's box.
  boundsmith::Box box(boundsmith::Row row = boundsmith::Row::kAllClips) const;

  /// What `verify` finds after the cooked data has been tampered with.
  Verification verify_after(const std::function<void(Cooked&)>& change, uint32_t samples = 4) const;

  Scene scene;
  Warnings warnings;
  Cooked cooked;
  std::string bytes;
  boundsmith::Asset asset;
};

// Each makes one kind of bound too small, by a little more than the default tolerance.
void shrink_spheres(Cooked& cooked);
void shrink_cones(Cooked& cooked);
void shrink_clip_boxes(Cooked& cooked);

/// A palette as an engine would hold it.
std::vector<boundsmith::Mat4> to_floats(std::span<const glm::dmat4> palette);

}  // namespace cooker
