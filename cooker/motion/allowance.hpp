#pragma once

namespace cooker {

/// A distance that a bound must allow for, or what follows from one, in two versions. Halving a piece shrinks the
/// first, but not the user's margins or the channels' errors. So a search is steered by the first, and its result takes
/// the second.
template <typename T>
struct Allowance {
  T as_authored;   ///< For the clip's curves just as they are.
  T with_margins;  ///< For all that the margins and the channels' errors allow as well. Never the smaller.
};

}  // namespace cooker
