boundsmith_cooker_library(
  output
  SOURCES bounds_file.cpp dump.cpp glb.cpp glb_boxes.cpp glb_buffer.cpp glb_mark.cpp glb_materials.cpp glb_parts.cpp
          glb_patch.cpp glb_repack.cpp glb_scene.cpp inspect.cpp live_arrays.cpp preview.cpp report.cpp
          report_html.cpp report_json.cpp summary.cpp
  PUBLIC boundsmith_scene boundsmith::runtime nlohmann_json::nlohmann_json
  PRIVATE boundsmith_schema boundsmith_xxhash)
