boundsmith_cooker_library(
  clip
  SOURCES box_layout.cpp chord.cpp clip_boxes.cpp faces.cpp group.cpp kernels.cpp meshlet_rows.cpp pads.cpp spheres.cpp
  PUBLIC boundsmith_bounds
  PRIVATE hwy::hwy TBB::tbb)
# The kernels keep vectors in structs, which Arm's and RISC-V's sizeless ones cannot be.
target_compile_definitions(boundsmith_clip PRIVATE "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# These include themselves, once per target.
set_source_files_properties(kernels.cpp pads.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
