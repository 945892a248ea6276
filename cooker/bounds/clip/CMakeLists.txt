boundsmith_cooker_library(
  clip
  SOURCES box_layout.cpp chord.cpp clip_boxes.cpp faces.cpp group.cpp kernels.cpp meshlet_rows.cpp pads.cpp spheres.cpp
  PUBLIC boundsmith_bounds
  PRIVATE boundsmith_sized_hwy TBB::tbb)
# These include themselves, once per target.
set_source_files_properties(kernels.cpp pads.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
