boundsmith_cooker_library(
  scene
  SOURCES assumptions.cpp decompose.cpp diagnostics.cpp limits.cpp pose.cpp restrict.cpp scene.cpp validate.cpp
  PUBLIC fmt::fmt glm::glm)
