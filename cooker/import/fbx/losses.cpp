#include <algorithm>
#include <cmath>

#include "import/fbx/convert.hpp"

namespace cooker::fbx {
namespace {

// Per model, whether it draws anything, is a joint, or has a descendant that does or is.
std::vector<uint8_t> models_that_move_vertices(const Conversion& conversion) {
  const Scene& scene = conversion.scene;
  std::vector<uint8_t> moves(scene.nodes.size());
  for (const Skin& skin : scene.skins) {
    for (const uint32_t joint : skin.joints) moves[joint] = 1;
  }
  for (size_t i = conversion.models.size(); i-- > 1;) {
    // A file of clips alone has its bones, and no skin.
    if (scene.nodes[i].mesh != kNone || conversion.models[i].object->subtype.starts_with("Limb")) moves[i] = 1;
    moves[conversion.models[i].parent] |= moves[i];
  }
  return moves;
}

bool has_curves(const Object& model) {
  return std::any_of(model.parts.begin(), model.parts.end(),
                     [](const Connection& part) { return part.object->type == "AnimationCurveNode"; });
}

// A constraint whose result was baked into curves is no loss.
void warn_of_constraint(Conversion& conversion, const Object& constraint, const std::vector<uint8_t>& moves_vertices) {
  if (constraint.integer("Active", 1) == 0 || constraint.real("Weight", 100) == 0) return;
  for (const std::vector<Connection>* links : {&constraint.parts, &constraint.owners}) {
    for (const Connection& link : *links) {
      const uint32_t model = conversion.model_of_object[link.object->index];
      const bool driven = link.property.starts_with("Constrained Object") || link.property == "First Joint";
      if (!driven || model == kNone || moves_vertices[model] == 0 || has_curves(*link.object)) continue;
      conversion.warn("constraint", fmt::format("{}: it was not applied to {}, which stays at rest; bake the animation",
                                                constraint.place(), link.object->place()));
    }
  }
}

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
  if (conversion.scene.clips.empty()) return;  // At rest, a model is saved where its constraints put it.
  const std::vector<uint8_t> moves_vertices = models_that_move_vertices(conversion);
  for (const Object& object : conversion.document.objects) {
    if (object.type == "Constraint") warn_of_constraint(conversion, object, moves_vertices);
  }
}

}  // namespace cooker::fbx
