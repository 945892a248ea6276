boundsmith_cooker_library(
  scene
  SOURCES diagnostics.cpp pose.cpp restrict.cpp scene.cpp
  PUBLIC glm::glm
  PRIVATE fmt::fmt)
