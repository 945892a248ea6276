boundsmith_cooker_library(
  any_pose
  SOURCES any_pose.cpp frame.cpp gauge.cpp joint_morphs.cpp links.cpp live_meshlet.cpp routes.cpp splits.cpp
  PUBLIC boundsmith_bounds
  PRIVATE TBB::tbb)
