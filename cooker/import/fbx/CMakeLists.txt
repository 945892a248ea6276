# A library of its own, so that its fuzzer needs no Assimp.
boundsmith_cooker_library(
  fbx
  SOURCES binary.cpp clips.cpp curve.cpp document.cpp fit.cpp geometry.cpp keys.cpp losses.cpp materials.cpp meshes.cpp
          models.cpp nodes.cpp player.cpp primitives.cpp reader.cpp records.cpp resample.cpp rigging.cpp rotation.cpp
          shapes.cpp skins.cpp stretch.cpp take.cpp text.cpp triangulate.cpp
  PUBLIC boundsmith_import_common
  PRIVATE ZLIB::ZLIB)
