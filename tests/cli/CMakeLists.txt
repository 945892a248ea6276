boundsmith_test(
  pipeline
  SOURCES blending_test.cpp build_tools_test.cpp commands_test.cpp corpus_test.cpp folders_test.cpp links_test.cpp
          overwriting_test.cpp ../compatibility/v1_command_line_test.cpp ../compatibility/v1_1_command_line_test.cpp
          ../output/emit_test.cpp
          ../pipeline/isolation_test.cpp ../pipeline/settings_test.cpp
  LIBRARIES boundsmith_fbx_builder)
