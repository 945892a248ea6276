# Two test programs in C99 that need nothing but the runtime, and so run wherever it does.
foreach(program c_api replay)
  add_executable(${program} ${CMAKE_CURRENT_LIST_DIR}/${program}.c)
  target_link_libraries(${program} PRIVATE boundsmith::runtime)
  set_target_properties(${program} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
  target_compile_options(${program} PRIVATE -pedantic -ffp-contract=off -fno-fast-math) # They must tell a NaN.
endforeach()
