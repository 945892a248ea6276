boundsmith_cooker_library(
  paper
  SOURCES paper.cpp paper_boxes.cpp
  PUBLIC boundsmith_clip)
