// What one channel can do during each piece of a block. curves.hpp has the same for one piece, and the proofs.
#pragma once

#include "motion/curves.hpp"
#include "motion/lanes.hpp"

namespace cooker {

/// Spare lanes repeat the last piece.
using PieceBlock = std::array<Piece, kLaneCount>;

/// A KeySpan per piece. Channels with the same key times can share it, unless only some of them are STEP channels.
struct KeyLanes {
  Lanes u0, u1;
  std::array<size_t, kLaneCount> from, to;
  bool is_on_keys;  ///< Every u is 0 or 1.
};

KeyLanes locate_keys(const Channel& channel, const PieceBlock& block);

/// A Bezier curve per piece. If all are straight, only their first and last points are set.
struct BezierLanes {
  std::array<VectorLanes, 4> points;
  bool straight;
};

/// A Turn per piece.
struct TurnLanes {
  BothEnds<std::array<Lanes, 4>> ends;  ///< Quaternions as x, y, z, w, of any length above zero.
  Lanes speed, bend, slack, key_angle;
};

/// A morph target's weight.
struct WeightLanes {
  BothEnds<Lanes> ends;
  RateLanes rates;
};

/// One node's transform during a block, as NodeCurves has it for a piece.
struct NodeLanes {
  BezierLanes translation;
  TurnLanes rotation;
  BezierLanes scale;
  double angle_margin = 0;
  TransformErrors errors;
};

// Lanes must be set in order.
void set_lane(BezierLanes& lanes, size_t lane, const Bezier<glm::dvec3>& curve);
void set_lane(TurnLanes& lanes, size_t lane, const Turn& turn);
void set_lane(WeightLanes& lanes, size_t lane, const Bezier<double>& weight);

// These keep one value in every lane.
void hold(const glm::dvec3& value, BezierLanes& lanes);
void hold(const glm::dquat& rotation, TurnLanes& lanes);

// `keys` are those of the channel in the block.
void follow(const Channel& channel, const PieceBlock& block, const KeyLanes& keys, BezierLanes& lanes);
void follow(const Channel& channel, const PieceBlock& block, const KeyLanes& keys, TurnLanes& lanes);

}  // namespace cooker
