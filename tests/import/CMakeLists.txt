boundsmith_test(
  files
  SOURCES animations_test.cpp assimp_test.cpp bad_input_test.cpp gltf_test.cpp reference_frames_test.cpp
          ../output/output_test.cpp
  LIBRARIES draco::draco meshoptimizer::meshoptimizer)
