#include "import/fbx/models.hpp"

#include <algorithm>

#include "scene/pose.hpp"

namespace cooker::fbx {
namespace {

// A model that is connected to nothing hangs on the root.
const Object& parent_of(const Document& document, const Object& model) {
  for (const Connection& owner : model.owners) {
    if (owner.property.empty() && owner.object->type == "Model" && owner.object->index != 0) return *owner.object;
  }
  return document.objects[0];
}

Model read_model(const Object& object, uint32_t parent, const std::vector<Model>& earlier) {
  Model model{&object, parent};
  for (size_t slot = 0; slot < kSlotCount; ++slot) model.rest[slot] = rest_value(object, static_cast<Slot>(slot));
  model.has_joint_orientation =
      object.integer("RotationActive", 1) != 0 && object.integer("RotationSpaceForLimitOnly", 0) == 0;
  if (model.has_joint_orientation) model.order = euler_order(object.integer("RotationOrder", 0));
  const int64_t inherit = parent == kNone ? 1 : object.integer("InheritType", 1);
  if (inherit == 0) {
    model.inherit = Inherit::kAlongAxes;
    model.scale_source = parent;
  } else if (inherit == 2) {
    model.inherit = Inherit::kNothing;
    model.scale_source = earlier[parent].scale_source;  // It skips its parent's own scale, and no more.
  }
  return model;
}

Fit3 times(const Fit3& a, const Fit3& b) { return {a[0] * b[0], a[1] * b[1], a[2] * b[2]}; }

Fit3 reciprocals(const Fit3& a) { return {reciprocal(a[0]), reciprocal(a[1]), reciprocal(a[2])}; }

Fit3 play_vector(const Model& model, Slot slot, Player& player) {
  return player.vector(*model.object, slot, model.at_rest(slot));
}

Rotation play_rotation(const Model& model, Player& player) {
  const auto part = [&](Slot slot, EulerOrder order) {
    return player.rotation(*model.object, slot, model.at_rest(slot), order);
  };
  const Rotation own = part(Slot::kRotation, model.order);
  if (!model.has_joint_orientation) return own;
  const Rotation pre = part(Slot::kPreRotation, kXyz), post = part(Slot::kPostRotation, kXyz);
  return pre * own * inverse_of(post);
}

// A model's matrix is T Roff Rp R Rp^-1 Soff Sp S Sp^-1, where R includes the pre- and post-rotation. This is where
// it puts the origin. Without pivots, that does not depend on R or S, and their keys are not taken on.
Fit3 play_origin(const Model& model, Player& player) {
  const size_t played = player.played.size();
  const Fit3 rotation_pivot = play_vector(model, Slot::kRotationPivot, player);
  const Fit3 scaling_pivot = play_vector(model, Slot::kScalingPivot, player);
  const Fit3 scaling_offset = play_vector(model, Slot::kScalingOffset, player);
  const bool pivots_move = player.played.size() > played;
  const auto counts = [&](Slot slot) { return pivots_move || model.at_rest(slot) != glm::dvec3(0); };

  const Fit3 scale = counts(Slot::kScalingPivot) ? play_vector(model, Slot::kScaling, player) : Fit3{1, 1, 1};
  Fit3 arm;  // From the rotation pivot to the origin.
  for (size_t i = 0; i < 3; ++i) arm[i] = scaling_offset[i] + scaling_pivot[i] * (1 - scale[i]) - rotation_pivot[i];
  if (counts(Slot::kRotationPivot) || counts(Slot::kScalingPivot) || counts(Slot::kScalingOffset))
    arm = rotated(play_rotation(model, player), arm);

  Fit3 origin = play_vector(model, Slot::kTranslation, player);
  const Fit3 rotation_offset = play_vector(model, Slot::kRotationOffset, player);
  for (size_t i = 0; i < 3; ++i) origin[i] = origin[i] + rotation_offset[i] + rotation_pivot[i] + arm[i];
  return origin;
}

// The scale along the model's own axes: its own, times all that it takes on in that way.
Fit3 play_axis_scale(const std::vector<Model>& models, uint32_t index, Player& player) {
  Fit3 scale = {1, 1, 1};
  for (; index != kNone; index = models[index].scale_source)
    scale = times(scale, play_vector(models[index], Slot::kScaling, player));
  return scale;
}

// Whether the node hangs on a frame that lacks its parent's axis scale, and so must apply that itself.
bool hangs_unscaled(const Model& model) { return model.link == Link::kUndone || model.link == Link::kTwin; }

Fit3 play_scale(const std::vector<Model>& models, NodeRole role, Player& player) {
  const Model& model = models[role.model];
  if (role.kind != NodeRole::Kind::kModel) {
    const bool unscaled =
        role.kind == NodeRole::Kind::kTwin && (model.inherit == Inherit::kAll || hangs_unscaled(model));
    return unscaled ? Fit3{1, 1, 1} : reciprocals(play_axis_scale(models, model.parent, player));
  }
  if (hangs_unscaled(model)) return play_axis_scale(models, role.model, player);
  const Fit3 own = play_vector(model, Slot::kScaling, player);
  if (model.link == Link::kDirect) return own;
  return times(own, reciprocals(play_vector(models[model.parent], Slot::kScaling, player)));
}

}  // namespace

std::vector<Model> read_models(const Document& document, Budget& budget) {
  const auto is_model = [](const Object& object) { return object.type == "Model"; };
  const auto count = static_cast<size_t>(std::count_if(document.objects.begin(), document.objects.end(), is_model));
  check_limit("models", count, budget.limits.nodes, "nodes");
  budget.spend("models", 128 * count);

  std::vector<Model> models;
  std::vector<uint8_t> placed(document.objects.size());
  const auto place = [&](const Object& object, uint32_t parent) {
    if (placed[object.index] == 0) models.push_back(read_model(object, parent, models));
    placed[object.index] = 1;
  };
  std::vector<const Object*> parents(document.objects.size());
  for (const Object& object : document.objects) parents[object.index] = &parent_of(document, object);
  uint32_t next = 0;
  const auto place_descendants = [&] {
    for (; next < models.size(); ++next) {
      const Object* parent = models[next].object;
      for (const Object* child : parent->parts_of("Model")) {
        if (parents[child->index] == parent) place(*child, next);
      }
    }
  };
  place(document.objects[0], kNone);
  place_descendants();
  // Those that are connected to nothing, such as MotionBuilder's own cameras, come last.
  for (const Object& object : document.objects) {
    if (is_model(object) && parents[object.index]->index == 0) place(object, 0);
  }
  place_descendants();
  for (const Object& object : document.objects) {
    if (is_model(object) && placed[object.index] == 0) fail("{}: its ancestors form a cycle", object.place());
  }
  return models;
}

std::vector<Fit> play_node(const std::vector<Model>& models, NodeRole role, Property property, Player& player) {
  const Model& model = models[role.model];
  const bool only_scales = role.kind == NodeRole::Kind::kUndoScale;
  if (property == Property::kRotation) {
    const Rotation q = only_scales ? Rotation() : play_rotation(model, player);
    return {q.v[0], q.v[1], q.v[2], q.w};
  }
  Fit3 value;
  if (property == Property::kScale) {
    value = play_scale(models, role, player);
  } else if (!only_scales) {
    value = play_origin(model, player);
    if (hangs_unscaled(model)) value = times(value, play_axis_scale(models, model.parent, player));
  }
  return {value.begin(), value.end()};
}

Signal slot_signal(const Model& model, Slot slot) {
  const auto play = [&model, slot](Player& player) {
    const Fit3 value = play_vector(model, slot, player);
    return std::vector<Fit>(value.begin(), value.end());
  };
  return {.place = model.object->place(), .play = play};
}

glm::dmat4 geometric_transform(const Model& model) {
  const glm::dvec3& degrees = model.at_rest(Slot::kGeometricRotation);
  const Rotation q = from_euler({degrees.x, degrees.y, degrees.z}, kXyz);
  return to_matrix({model.at_rest(Slot::kGeometricTranslation),
                    glm::dquat(q.w.first(), q.v[0].first(), q.v[1].first(), q.v[2].first()),
                    model.at_rest(Slot::kGeometricScaling)});
}

}  // namespace cooker::fbx
