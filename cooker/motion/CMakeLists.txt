boundsmith_cooker_library(
  motion
  SOURCES animated_scene.cpp block_motion.cpp bounded_affine.cpp clip_motion.cpp curve_lanes.cpp curves.cpp envelope.cpp
          fixed_map.cpp joint_paths.cpp timeline.cpp
  PUBLIC boundsmith_geometry boundsmith_scene
  PRIVATE hwy::hwy)
# The kernels keep vectors in structs, which Arm's and RISC-V's sizeless ones cannot be.
target_compile_definitions(boundsmith_motion PRIVATE "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# These include themselves, once per target.
set_source_files_properties(bounded_affine.cpp curve_lanes.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
