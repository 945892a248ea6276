find_package(Vulkan REQUIRED)
find_program(BOUNDSMITH_GLSLANG glslangValidator REQUIRED)

set(shaders ${PROJECT_SOURCE_DIR}/runtime/shaders)
file(GLOB includes ${shaders}/*.glsl ${shaders}/*.hlsl)

# Compiles a shader to NAME.h, which holds the array NAME. Further arguments go to glslang.
function(boundsmith_shader name source)
  add_custom_command(
    OUTPUT ${name}.h
    COMMAND ${BOUNDSMITH_GLSLANG} --quiet -I${shaders} ${ARGN} --vn ${name} -o ${name}.h ${source}
    DEPENDS ${source} ${includes}
    VERBATIM)
  target_sources(boundsmith_vulkan PRIVATE ${name}.h)
endfunction()

add_library(boundsmith_vulkan STATIC device.cpp poses.cpp renderer.cpp)
target_include_directories(boundsmith_vulkan PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_include_directories(boundsmith_vulkan SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(boundsmith_vulkan PUBLIC boundsmith::runtime boundsmith_scene Vulkan::Vulkan)
boundsmith_target_defaults(boundsmith_vulkan)

set(glsl --target-env vulkan1.3)
set(hlsl --target-env vulkan1.1 -D -S comp -e main) # For later targets, glslang 12 makes invalid SPIR-V from HLSL.

boundsmith_shader(glsl_spirv ${shaders}/cull_meshlets.comp ${glsl} -DBSM_LIVE)
boundsmith_shader(hlsl_spirv ${shaders}/cull_meshlets.hlsl ${hlsl} -DBSM_LIVE)
boundsmith_shader(glsl_without_live_spirv ${shaders}/cull_meshlets.comp ${glsl})
boundsmith_shader(hlsl_without_live_spirv ${shaders}/cull_meshlets.hlsl ${hlsl})
boundsmith_shader(release_1_spirv ${CMAKE_CURRENT_SOURCE_DIR}/release_1.comp ${glsl})
boundsmith_shader(depth_spirv ${CMAKE_CURRENT_SOURCE_DIR}/depth.vert ${glsl})
# These are compiled so that a mistake in them fails the build. The example does not run them.
boundsmith_shader(mesh_spirv ${shaders}/meshlets.mesh ${glsl})
foreach(class 0 1 2)
  boundsmith_shader(task_${class}_spirv ${shaders}/meshlets.task ${glsl} -DBSM_CLASS=${class})
  boundsmith_shader(live_task_${class}_spirv ${shaders}/meshlets.task ${glsl} -DBSM_CLASS=${class} -DBSM_LIVE)
endforeach()

add_executable(vulkan_crowd crowd.cpp)
target_link_libraries(vulkan_crowd PRIVATE boundsmith_import boundsmith_output boundsmith_vulkan)
boundsmith_target_defaults(vulkan_crowd)

boundsmith_test(gpu SOURCES compute_test.cpp LIBRARIES boundsmith_vulkan LABEL extended)
boundsmith_script_test(Vulkan.CullingChangesNoPixelAndBindPoseBoundsDo extended crowd_test.sh)
