#pragma once

#include "scene/scene.hpp"

namespace cooker {

/// A channel with one key, whose `error` reaches every value that the given channel can take, its own error included.
/// Bounds that hold within the errors then cover a whole clip with one pose: loosely, but whatever its length.
Channel envelope_of(const Channel& channel);

}  // namespace cooker
