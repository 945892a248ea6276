# What cmake --install and CPack give.
include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/boundsmith)
set(data_folder ${CMAKE_INSTALL_DATADIR}/boundsmith)

install(TARGETS boundsmith_runtime EXPORT boundsmith-targets)
if(BOUNDSMITH_COOKER)
  install(TARGETS boundsmith EXPORT boundsmith-targets)
endif()
install(EXPORT boundsmith-targets NAMESPACE boundsmith:: DESTINATION ${config_folder})
install(DIRECTORY runtime/include/boundsmith TYPE INCLUDE)
install(DIRECTORY runtime/shaders DESTINATION ${data_folder})
install(FILES schemas/bounds.fbs scripts/bazel/boundsmith.bzl DESTINATION ${data_folder})
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# In the build folder itself, find_package would take these for an installed package.
set(staged ${PROJECT_BINARY_DIR}/to_install/boundsmith-config)
configure_package_config_file(scripts/cmake/boundsmith-config.cmake.in ${staged}.cmake
                              INSTALL_DESTINATION ${config_folder} PATH_VARS data_folder)
write_basic_package_version_file(${staged}-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${staged}.cmake ${staged}-version.cmake scripts/cmake/boundsmith_cook.cmake DESTINATION ${config_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_PACKAGE_CONTACT "The Boundsmith project" CACHE STRING "The maintainer that a package names")
  set(CPACK_PACKAGE_DESCRIPTION "A cooker for meshes and animations, and a small runtime that culls and sorts.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  if(BOUNDSMITH_SIMD)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS libhwy-dev) # For linking the static runtime.
  endif()
  include(CPack)
endif()
