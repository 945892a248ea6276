boundsmith_cooker_library(
  geometry
  SOURCES rounding.cpp shapes.cpp
  PUBLIC glm::glm)
