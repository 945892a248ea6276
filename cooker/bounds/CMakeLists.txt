boundsmith_cooker_library(
  bounds
  SOURCES any_pose.cpp chord.cpp clip_boxes.cpp cook.cpp curves.cpp group.cpp kernels.cpp meshlet_rows.cpp motion.cpp
          paper.cpp paper_boxes.cpp patch.cpp playback.cpp rounding.cpp shapes.cpp timeline.cpp walk.cpp
  PUBLIC boundsmith_meshlets
  PRIVATE hwy::hwy TBB::tbb)
# The kernels keep vectors in structs, which Arm's and RISC-V's sizeless ones cannot be.
target_compile_definitions(boundsmith_bounds PRIVATE "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
set_source_files_properties(kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # It includes itself, once per target.
