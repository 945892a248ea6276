boundsmith_test(
  blend
  SOURCES blend_boxes_test.cpp loops_test.cpp padding_test.cpp root_motion_test.cpp rotations_test.cpp
  LIBRARIES TBB::tbb)
