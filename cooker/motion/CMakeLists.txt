boundsmith_cooker_library(
  motion
  SOURCES animated_scene.cpp bounded_affine.cpp clip_motion.cpp curves.cpp joint_paths.cpp timeline.cpp
  PUBLIC boundsmith_geometry boundsmith_scene)
