add_executable(boundsmith arguments.cpp console.cpp cook_command.cpp file_commands.cpp main.cpp process.cpp)
add_executable(boundsmith::cooker ALIAS boundsmith)
set_target_properties(boundsmith PROPERTIES EXPORT_NAME cooker)
target_link_libraries(boundsmith PRIVATE boundsmith_pipeline boundsmith_verify CLI11::CLI11 boundsmith_libuv
                                         spdlog::spdlog TBB::tbb)
boundsmith_target_defaults(boundsmith)
if(MSVC)
  target_sources(boundsmith PRIVATE utf8.manifest)
endif()
