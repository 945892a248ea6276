#pragma once

#include <functional>

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace boundsmith {

/// Runs `test` with Highway held to each instruction set that both the build and the machine have.
inline void on_every_simd_target(const std::function<void()>& test) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    test();
  }
  hwy::SetSupportedTargetsForTest(0);
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
}

}  // namespace boundsmith
