# It links neither boundsmith_bounds nor boundsmith_meshlets, so it cannot share a mistake with them.
boundsmith_cooker_library(
  verify
  SOURCES pairing.cpp verify.cpp
  PUBLIC boundsmith_scene boundsmith::runtime
  PRIVATE TBB::tbb)
