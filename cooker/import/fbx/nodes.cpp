// Chooses each model's link to its parent, and makes the scene's nodes.
#include <algorithm>
#include <cmath>

#include "import/fbx/convert.hpp"
#include "import/fbx/resample.hpp"
#include "import/scale_helpers.hpp"

namespace cooker::fbx {
namespace {

// Scales that were baked from float matrices differ between axes by up to this share, and are meant to be uniform.
constexpr double kUniformWithin = 1e-5;

// A scale that falls below this share of its largest is not divided by: the quotient's error would swamp its value.
constexpr double kLeastDivisor = 0.01;

// What a scale does, at rest and in every take.
struct ScaleHabits {
  bool stretches = false;  // It is not always uniform.
  double least_share = 1;  // The least that any of its numbers is, over the largest that the number is.
};

ScaleHabits own_scale_habits(Conversion& conversion, const Model& model) {
  const Signal signal = slot_signal(model, Slot::kScaling);
  ScaleHabits habits;
  std::array<Range, 3> sizes;
  sizes.fill({HUGE_VAL, 0});
  const auto note = [&](const Take& take, Span span) {
    Player player(take, span);
    const std::vector<Fit> scale = signal.play(player);
    conversion.budget.spend(signal.place, 8 + player.played.size());
    for (size_t i = 0; i < 3; ++i) {
      const Range values = range(scale[i]);
      sizes[i] = {std::min(sizes[i].low, std::max({values.low, -values.high, 0.0})),
                  std::max(sizes[i].high, magnitude(scale[i]))};
      // Equal curves have equal errors, which cancel; so the cubics alone are compared.
      Fit difference = scale[i] - scale[0];
      difference.error = std::abs(scale[i].error - scale[0].error);
      habits.stretches |= !(magnitude(difference) <= kUniformWithin * std::abs(scale[0].c[0]));
    }
  };
  note(Take(), {});
  for (const Take& take : conversion.takes) {
    conversion.budget.spend(signal.place, 1);
    if (!take.tracks.contains({model.object->index, Slot::kScaling})) continue;
    note(take, {0, 0});
    for (const Span span : spans_between_keys(signal, take, conversion.budget)) {
      // In quarters, which keeps the fits of weighted tangents and of layers tight enough for this.
      const Fit time = line(span.begin, span.end);
      const bool quartered = span.end - span.begin > 0.1;
      for (double u = -1; quartered && u < 1; u += 0.5)
        note(take, {u == -1 ? span.begin : time.at(u), time.at(u + 0.5)});
      if (!quartered) note(take, span);
      note(take, {span.end, span.end});
    }
  }
  for (const Range& size : sizes)
    habits.least_share = std::min(habits.least_share, size.low > 1e-9 ? size.low / size.high : 0);
  return habits;
}

void choose_links(Conversion& conversion) {
  std::vector<Model>& models = conversion.models;
  std::vector<uint8_t> matters(models.size());
  for (const Model& model : models) {
    if (model.inherit != Inherit::kAll) matters[model.parent] = 1;
  }
  std::vector<ScaleHabits> habits(models.size());  // Of each model's axis scale.
  for (size_t i = 0; i < models.size(); ++i) {
    if (matters[i] == 0) continue;
    habits[i] = own_scale_habits(conversion, models[i]);
    if (models[i].scale_source == kNone) continue;
    habits[i].stretches |= habits[models[i].scale_source].stretches;
    habits[i].least_share *= habits[models[i].scale_source].least_share;
  }

  // Children first: a model's twin must undo the scale above it, even where the model itself need not.
  std::vector<uint8_t> has_twin(models.size());
  for (size_t i = models.size(); i-- > 0;) {
    Model& model = models[i];
    if (model.inherit == Inherit::kAll) continue;
    const ScaleHabits& above = habits[model.parent];
    const bool needs_no_undoing = model.inherit == Inherit::kAlongAxes && !above.stretches;
    if (above.least_share < kLeastDivisor && (!needs_no_undoing || has_twin[i] != 0)) {
      model.link = Link::kTwin;
      has_twin[model.parent] = 1;
    } else if (!needs_no_undoing) {
      model.link = above.stretches ? Link::kUndone : Link::kDivided;
    }
  }
}

// Rounded as an engine will hold it after reading the emitted glTF.
Transform rest_transform(Conversion& conversion, NodeRole role) {
  const Take none;
  Player player(none, {});
  const auto numbers = [&](Property property) {
    glm::dvec4 value(0);
    int i = 0;
    for (const Fit& number : play_node(conversion.models, role, property, player)) {
      const double x = number.first();
      value[i++] = std::abs(x) <= kLargestNumber ? static_cast<float>(x) : x;  // Validation reports the others.
    }
    return value;
  };
  const glm::dvec4 q = numbers(Property::kRotation);
  conversion.budget.spend("models", conversion.models[role.model].cost);
  return {numbers(Property::kTranslation), glm::dquat(q.w, q.x, q.y, q.z), numbers(Property::kScale)};
}

}  // namespace

void convert_nodes(Conversion& conversion) {
  const std::vector<Model>& models = conversion.models;
  std::vector<uint64_t> depths(models.size(), 1);
  conversion.model_of_object.assign(conversion.document.objects.size(), kNone);
  for (uint32_t i = 0; i < models.size(); ++i) {
    if (i > 0) depths[i] += depths[models[i].parent];
    check_limit(models[i].object->place(), depths[i], conversion.budget.limits.depth, "levels of nodes");
    conversion.model_of_object[models[i].object->index] = i;
  }
  choose_links(conversion);
  for (size_t i = 0; i < models.size(); ++i)
    conversion.models[i].cost = models[i].link == Link::kDirect ? 0 : 16 * depths[i];

  Scene& scene = conversion.scene;
  for (uint32_t i = 0; i < models.size(); ++i) {
    scene.nodes.push_back({.name = models[i].object->name, .parent = models[i].parent});
    conversion.roles.push_back({i});
  }
  for (uint32_t i = 0; i < models.size(); ++i) {
    if (models[i].link == Link::kUndone) {
      add_undoing_helper(scene, i);
      conversion.roles.push_back({i, NodeRole::Kind::kUndoScale});
    } else if (models[i].link == Link::kTwin) {
      add_twin_helper(scene, i);
      conversion.roles.push_back({models[i].parent, NodeRole::Kind::kTwin});
    }
  }
  for (size_t node = 0; node < scene.nodes.size(); ++node)
    scene.nodes[node].rest = rest_transform(conversion, conversion.roles[node]);
}

}  // namespace cooker::fbx
