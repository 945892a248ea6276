# The language level, warnings and floating-point rules of every target in this project.
function(boundsmith_target_defaults target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  # Most of a file's compile time goes on library headers, so each target is compiled as a few large files.
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 /utf-8 /fp:precise $<$<BOOL:${BOUNDSMITH_WERROR}>:/WX>)
    target_compile_definitions(${target} PRIVATE NOMINMAX)
  else()
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                             $<$<BOOL:${BOUNDSMITH_WERROR}>:-Werror>)
    # These follow whatever an engine's build hands down, and so undo its fast math. A compiler that fused a * b + c on
    # some targets only would make cooked bytes depend on the CPU. Clang warns unless fusing is off before fast math
    # is, and may then turn it on again. SHELL keeps CMake from dropping a flag as a repeat.
    target_compile_options(${target} PRIVATE "SHELL:-ffp-contract=off -fno-fast-math -ffp-contract=off -fno-math-errno")
  endif()
  if(BOUNDSMITH_ASSERTS)
    target_compile_options(${target} PRIVATE $<IF:$<BOOL:${MSVC}>,/UNDEBUG,-UNDEBUG>)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 reports an impossible overlap inside std::string's operator+ (its bug 105329), and with asserts another inside fmt.
    target_compile_options(${target} PRIVATE -Wno-restrict $<$<BOOL:${BOUNDSMITH_ASSERTS}>:-Wno-stringop-overflow>)
  endif()
endfunction()
