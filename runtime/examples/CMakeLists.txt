add_executable(cull_and_sort cull_and_sort.cpp)
target_link_libraries(cull_and_sort PRIVATE boundsmith::runtime)
boundsmith_target_defaults(cull_and_sort)

if(BOUNDSMITH_VULKAN_EXAMPLE)
  add_subdirectory(vulkan)
endif()
