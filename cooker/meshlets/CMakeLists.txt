boundsmith_cooker_library(
  meshlets
  SOURCES blends.cpp facing.cpp growth.cpp improve.cpp kernels.cpp meshlets.cpp pairs.cpp pool.cpp principal.cpp recut.cpp scene_motion.cpp
          stock.cpp traits.cpp typical_space.cpp worth.cpp
  PUBLIC boundsmith_scene
  PRIVATE hwy::hwy meshoptimizer::meshoptimizer TBB::tbb)
set_source_files_properties(kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # It includes itself, once per target.
