boundsmith_cooker_library(
  motion
  SOURCES animated_scene.cpp block_motion.cpp bounded_affine.cpp clip_motion.cpp curve_lanes.cpp curves.cpp envelope.cpp
          fixed_map.cpp joint_paths.cpp timeline.cpp
  PUBLIC boundsmith_geometry boundsmith_scene
  PRIVATE boundsmith_sized_hwy)
# These include themselves, once per target.
set_source_files_properties(bounded_affine.cpp curve_lanes.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
