// Meshlets with one principal joint, which both methods bound together so that they share the skeleton's motion.
#pragma once

#include <span>
#include <vector>

#include "bounds/patch.hpp"
#include "bounds/rounding.hpp"

namespace cooker {

struct Member {
  const Patch* patch;
  std::vector<Face> faces;
  glm::dvec3 axis;              ///< Unit length.
  std::vector<uint32_t> slots;  ///< Each of the patch's joints, as a target of the walk.
};

struct Group {
  uint32_t principal = 0;
  Walk walk;  ///< From the principal joint.
  std::vector<Member> members;
};

/// The branch and bound of one meshlet over one span.
struct Verdict {
  Reach seen;    ///< What exact poses have reached: a lower bound.
  Reach result;  ///< What the pieces kept so far may reach: in the end, the upper bound.
};

/// The most that a piece may reach and still be within the tolerances of what has been seen.
Reach tolerated(const Reach& seen, const Member& member, const CookOptions& options);

inline bool is_within(const Reach& reach, const Reach& limit) {
  return reach.radius <= limit.radius && reach.cotangent >= limit.cotangent;
}

/// Each widens the members' verdicts by a window of pieces.
void bound_by_chords(const Context& context, const Group& group, const Playback& playback,
                     std::span<const Piece> pieces, std::span<Verdict> verdicts);
void bound_by_paper(const Context& context, const Group& group, const Playback& playback, std::span<const Piece> pieces,
                    std::span<Verdict> verdicts);

}  // namespace cooker
