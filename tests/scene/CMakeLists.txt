boundsmith_test(scene SOURCES scene_test.cpp)
