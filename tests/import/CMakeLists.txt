boundsmith_test(
  files
  SOURCES animations_test.cpp assimp_test.cpp bad_input_test.cpp collada_test.cpp gltf_test.cpp
          reference_frames_test.cpp text_formats_test.cpp ../scene/assumptions_test.cpp ../output/output_test.cpp
  LIBRARIES draco::draco meshoptimizer::meshoptimizer)
add_subdirectory(fbx)
