#include "scene/limits.hpp"

#include "scene/diagnostics.hpp"

namespace cooker {

void check_limit(std::string_view place, uint64_t count, uint64_t limit, std::string_view what) {
  if (count > limit) fail("{}: {} {} are more than the limit of {}", place, count, what, limit);
}

}  // namespace cooker
