boundsmith_test(
  bounds
  SOURCES guarantee_test.cpp options_test.cpp property_test.cpp scale_test.cpp ../meshlets/meshlets_test.cpp
          ../scene/scene_test.cpp ../verify/verify_test.cpp
  LIBRARIES hwy::hwy TBB::tbb)
