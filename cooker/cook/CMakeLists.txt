# What an engine does to clips before it plays them. `verify` does the same, so this knows nothing of bounds.
boundsmith_cooker_library(
  clip_edits
  SOURCES loops.cpp root_motion.cpp
  PUBLIC boundsmith_scene)

boundsmith_cooker_library(
  cook
  SOURCES cook.cpp mesh.cpp padding.cpp seam_rows.cpp
  PUBLIC boundsmith_any_pose boundsmith_blend boundsmith_clip boundsmith_clip_edits boundsmith_paper
  PRIVATE boundsmith::runtime TBB::tbb)
