# It links neither boundsmith_bounds nor boundsmith_meshlets, so it cannot share a mistake with them.
boundsmith_cooker_library(
  verify
  SOURCES any_pose_check.cpp blend_check.cpp clip_check.cpp mixer.cpp pairing.cpp posed.cpp programme.cpp
          verify.cpp
  PUBLIC boundsmith_scene boundsmith::runtime
  PRIVATE boundsmith_clip_edits TBB::tbb)
