# It links neither boundsmith_bounds nor boundsmith_meshlets, so it cannot share a mistake with them.
boundsmith_cooker_library(
  verify
  SOURCES any_pose_check.cpp clip_check.cpp mixer.cpp pairing.cpp posed.cpp verify.cpp
  PUBLIC boundsmith_scene boundsmith::runtime
  PRIVATE TBB::tbb)
