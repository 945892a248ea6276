boundsmith_cooker_library(
  any_pose
  SOURCES any_pose.cpp
  PUBLIC boundsmith_bounds
  PRIVATE TBB::tbb)
