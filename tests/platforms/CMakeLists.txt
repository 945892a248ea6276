# The programs of the engine in engine/, built with this build's own runtime. The other platforms are held to its answers.
include(programs.cmake)
foreach(program c_api replay)
  boundsmith_test_defaults(${program})
endforeach()

# Only the engine builds these. This target gives clang-tidy their flags.
add_library(engine_sources OBJECT EXCLUDE_FROM_ALL engine/own_copies.cpp engine/random_rotation.cpp)
target_link_libraries(engine_sources PRIVATE boundsmith_test_support)
boundsmith_test_defaults(engine_sources)

boundsmith_script_test(Runtime.FromC99 quick c_api_test.sh)
boundsmith_script_test(Platforms.FastMathInDebug extended fast_math_debug_test.sh PROCESSORS 2)
boundsmith_script_test(Platforms.FastMathByHand extended fast_math_by_hand_test.sh)
boundsmith_script_test(Platforms.WindowsInWine extended windows_test.sh PROCESSORS 2)
boundsmith_script_test(Platforms.Arm64InQemu extended arm64_test.sh PROCESSORS 2)
boundsmith_script_test(Platforms.CookerCompilesForWindows extended cooker_syntax_test.sh PROCESSORS 2)
