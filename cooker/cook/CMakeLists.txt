boundsmith_cooker_library(
  cook
  SOURCES cook.cpp mesh.cpp
  PUBLIC boundsmith_any_pose boundsmith_clip boundsmith_paper
  PRIVATE TBB::tbb)
