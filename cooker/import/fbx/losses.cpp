#include <algorithm>
#include <cmath>

#include "import/fbx/convert.hpp"

namespace cooker::fbx {
namespace {

void warn_of_geometry(Conversion& conversion, const Object& model, const Object& geometry) {
  if (geometry.subtype.find("Nurb") != std::string_view::npos && geometry.subtype != "NurbsCurve")
    conversion.warn("surface", model.place() + ": its NURBS surface was left out; convert it to polygons");
  if (geometry.subtype == "Patch")
    conversion.warn("surface", model.place() + ": its patch surface was left out; convert it to polygons");
  if (!geometry.parts_of("Deformer", "VertexCacheDeformer").empty()) {
    conversion.warn("cache", model.place() +
                                 ": its vertex cache was left out, so the bounds hold only without it; "
                                 "export the motion as a skin or as blend shapes");
  }
}

void warn_of_geometric_animation(Conversion& conversion, const Take& take) {
  for (const auto& [target, layers] : take.tracks) {
    const auto [object, slot] = target;
    const uint32_t model = conversion.model_of_object[object];
    const bool geometric = slot >= Slot::kGeometricTranslation && slot <= Slot::kGeometricScaling;
    if (!geometric || conversion.scene.nodes[model].mesh == kNone) continue;
    const glm::dvec3 rest = conversion.models[model].at_rest(slot);
    for (int axis = 0; axis < 3; ++axis) {
      const Curve& curve = layers[0].curves[static_cast<size_t>(axis)];
      if (layers.size() == 1 && curve.segments.empty() &&
          std::abs(curve.last - rest[axis]) <= 1e-6 * std::abs(rest[axis]))
        continue;
      conversion.warn("geometric", fmt::format("{}: the animation of its geometric transform was left out; animate a "
                                               "parent node instead",
                                               conversion.models[model].object->place()));
    }
  }
}

void warn_of_estimated_tangents(Conversion& conversion, const Take& take) {
  for (const auto& [target, layers] : take.tracks) {
    for (const LayerCurves& layer : layers) {
      if (std::none_of(layer.curves.begin(), layer.curves.end(), [](const Curve& c) { return c.estimated; })) continue;
      conversion.warn("tangents", fmt::format("clip {}, {}: automatic tangents with a bias of over 500% are only "
                                              "estimated; bake the animation",
                                              in_quotes(take.name), conversion.document.objects[target.first].place()));
    }
  }
}

}  // namespace

void warn_of_losses(Conversion& conversion) {
  for (const Model& model : conversion.models) {
    for (const Object* geometry : model.object->parts_of("Geometry"))
      warn_of_geometry(conversion, *model.object, *geometry);
  }
  for (const Take& take : conversion.takes) {
    warn_of_geometric_animation(conversion, take);
    warn_of_estimated_tangents(conversion, take);
  }
}

}  // namespace cooker::fbx
