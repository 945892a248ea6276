boundsmith_cooker_library(
  meshlets
  SOURCES facing.cpp meshlets.cpp principal.cpp regroup.cpp scene_motion.cpp stock.cpp
  PUBLIC boundsmith_scene
  PRIVATE meshoptimizer::meshoptimizer TBB::tbb)
