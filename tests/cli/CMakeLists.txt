boundsmith_test(
  pipeline
  SOURCES commands_test.cpp corpus_test.cpp folders_test.cpp ../compatibility/v1_command_line_test.cpp
          ../pipeline/isolation_test.cpp ../pipeline/settings_test.cpp)
