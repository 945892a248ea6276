boundsmith_cooker_library(
  bounds
  SOURCES mesh_job.cpp vertex_cluster.cpp
  PUBLIC boundsmith_meshlets boundsmith_motion)

# One library per method.
add_subdirectory(any_pose)
add_subdirectory(blend)
add_subdirectory(clip)
add_subdirectory(paper)
