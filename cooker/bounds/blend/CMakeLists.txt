boundsmith_cooker_library(
  blend
  SOURCES blend_boxes.cpp covers.cpp joint_vertices.cpp node_ranges.cpp polytope.cpp rotations.cpp tree_support.cpp
  PUBLIC boundsmith_bounds
  PRIVATE TBB::tbb)
