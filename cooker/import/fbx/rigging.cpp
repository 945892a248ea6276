// The authoring tools place a model by more than its curves. None of that is applied here, which is no loss where its
// result was baked into curves.
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <glm/geometric.hpp>

#include "import/fbx/convert.hpp"
#include "import/fbx/resample.hpp"

namespace cooker::fbx {
namespace {

struct ModelUse {
  bool moves_vertices = false;  // It draws anything, is a joint, or has a descendant that does or is.
  bool has_curves = false;      // For its own translation, rotation or scale.
  bool has_rotation_curves = false;
  bool is_moved = false;  // By its own curves, or by an ancestor's.
};

// By an object's index. All is false for one that is no model.
std::vector<ModelUse> model_uses(const Conversion& conversion) {
  const std::vector<Model>& models = conversion.models;
  std::vector<ModelUse> uses(conversion.document.objects.size());
  const auto use_of_model = [&](size_t model) -> ModelUse& { return uses[models[model].object->index]; };
  for (const Skin& skin : conversion.scene.skins) {
    for (const uint32_t joint : skin.joints) {
      if (joint < models.size()) use_of_model(joint).moves_vertices = true;
    }
  }
  for (size_t i = models.size(); i-- > 1;) {
    // A file of clips alone has its bones, and no skin.
    if (conversion.scene.nodes[i].mesh != kNone || models[i].object->subtype.starts_with("Limb"))
      use_of_model(i).moves_vertices = true;
    use_of_model(models[i].parent).moves_vertices |= use_of_model(i).moves_vertices;
  }
  for (size_t i = 1; i < models.size(); ++i) {
    ModelUse& use = use_of_model(i);
    for (const Connection& part : models[i].object->parts) {
      // Exporters also give a model curve nodes that have no curves.
      if (!part.property.starts_with("Lcl ") || part.object->parts.empty()) continue;
      use.has_curves = true;
      use.has_rotation_curves |= part.property == "Lcl Rotation";
    }
    use.is_moved = use.has_curves || use_of_model(models[i].parent).is_moved;
  }
  return uses;
}

// A parent constraint spells it "Constrained object (Child)".
bool is_driven(const Connection& link) {
  return link.property.starts_with("Constrained Object") || link.property.starts_with("Constrained object") ||
         link.property == "First Joint";
}

void warn_of_constraint(Conversion& conversion, const Object& constraint, const std::vector<ModelUse>& uses) {
  for (const std::vector<Connection>* links : {&constraint.parts, &constraint.owners}) {
    for (const Connection& link : *links) {
      const ModelUse& use = uses[link.object->index];
      if (!is_driven(link) || !use.moves_vertices || use.has_curves) continue;
      conversion.warn("constraint", fmt::format("{}: it was not applied to {}, which stays at rest; bake the animation",
                                                constraint.place(), link.object->place()));
    }
  }
}

// A character has its joints, "HipsLink" and so on, follow a source: a control rig, or another character. Its reference
// is above them all, and does not follow.
void warn_of_character(Conversion& conversion, const Object& character, const std::vector<ModelUse>& uses) {
  bool has_source = false, moves_vertices = false, baked = false;
  for (const Connection& link : character.parts) {
    has_source |= link.property == "SourceObject";
    const ModelUse& use = uses[link.object->index];
    if (!link.property.ends_with("Link") || link.property == "ReferenceLink" || !use.moves_vertices) continue;
    moves_vertices = true;
    baked |= use.has_curves;
  }
  if (!has_source || !moves_vertices || baked) return;
  conversion.warn(
      "character",
      character.place() + ": the character's rig was not applied, so its joints stay at rest; bake the animation");
}

void warn_of_look_at(Conversion& conversion, const Object& model, const std::vector<ModelUse>& uses) {
  const ModelUse& use = uses[model.index];
  if (!use.moves_vertices || use.has_rotation_curves) return;
  for (const Connection& target : model.parts) {
    if (target.property != "LookAtProperty" || !(use.is_moved || uses[target.object->index].is_moved)) continue;
    conversion.warn("look-at", fmt::format("{}: it was not turned to look at {}; bake the animation", model.place(),
                                           target.object->place()));
  }
}

struct LimitedProperty {
  Slot slot;
  Property property;
  const char* prefix;  // Of the properties that hold its limits.
  double negligible;   // An excess that passes whatever the value's size, in the property's units.
};

constexpr LimitedProperty kLimitedProperties[] = {{Slot::kTranslation, Property::kTranslation, "Translation", 1e-5},
                                                  {Slot::kRotation, Property::kRotation, "Rotation", 0.1},
                                                  {Slot::kScaling, Property::kScale, "Scaling", 1e-5}};

// `side` is such as "RotationMin". An axis without that limit gets `none`.
glm::dvec3 read_limit(const Object& model, const std::string& side, double none) {
  glm::dvec3 limit = model.vector(side, glm::dvec3(0));
  for (int axis = 0; axis < 3; ++axis) {
    if (model.integer(side + "XYZ"[axis], 0) == 0) limit[axis] = none;
  }
  return limit;
}

// It samples the curves, so it can miss a brief excess between two keys.
void warn_of_limits(Conversion& conversion, const Model& model, const LimitedProperty& limited) {
  const Object& object = *model.object;
  const std::string prefix = limited.prefix;
  if (object.integer(prefix + "Active", 0) == 0) return;
  const glm::dvec3 low = read_limit(object, prefix + "Min", -HUGE_VAL);
  const glm::dvec3 high = read_limit(object, prefix + "Max", HUGE_VAL);
  if (low == glm::dvec3(-HUGE_VAL) && high == glm::dvec3(HUGE_VAL)) return;

  const Signal signal = slot_signal(model, limited.slot);
  double largest_excess = 0;
  const auto sample = [&](const Take& take, double time) {
    Player player(take, {time, time});
    const std::vector<Fit> numbers = signal.play(player);
    conversion.budget.spend(signal.place, 8 + player.played.size());
    const glm::dvec3 value(numbers[0].first(), numbers[1].first(), numbers[2].first());
    const double excess = glm::distance(value, glm::min(glm::max(value, low), high));
    constexpr double kNegligibleShare = 1e-3;
    if (excess > std::max(limited.negligible, kNegligibleShare * glm::length(value)))
      largest_excess = std::max(largest_excess, excess);
  };
  sample(Take(), 0);
  for (const Take& take : conversion.takes) {
    sample(take, 0);
    for (const Span span : spans_between_keys(signal, take, conversion.budget)) {
      for (const double share : {0.25, 0.5, 0.75, 1.0}) sample(take, std::lerp(span.begin, span.end, share));
    }
  }
  if (largest_excess == 0) return;
  conversion.warn("limits", fmt::format("{}: its {} goes {:.3g}{} beyond its limits, which were not applied; bake the "
                                        "animation, or turn them off",
                                        signal.place, property_name(limited.property), largest_excess,
                                        limited.property == Property::kRotation ? " degrees" : ""));
}

}  // namespace

void warn_of_rigging(Conversion& conversion) {
  const std::vector<ModelUse> uses = model_uses(conversion);
  for (const Model& model : conversion.models) {
    if (!uses[model.object->index].moves_vertices) continue;
    for (const LimitedProperty& limited : kLimitedProperties) warn_of_limits(conversion, model, limited);
  }
  if (conversion.scene.clips.empty()) return;  // At rest, a model is saved where its rig puts it.
  for (const Object& object : conversion.document.objects) {
    if (object.type == "Model") warn_of_look_at(conversion, object, uses);
    if (object.type != "Constraint" || object.integer("Active", 1) == 0 || object.real("Weight", 100) == 0) continue;
    if (object.subtype == "Character") {
      warn_of_character(conversion, object, uses);
    } else {
      warn_of_constraint(conversion, object, uses);
    }
  }
}

}  // namespace cooker::fbx
