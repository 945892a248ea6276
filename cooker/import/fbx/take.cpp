#include "import/fbx/take.hpp"

#include <algorithm>
#include <optional>

#include <glm/geometric.hpp>

namespace cooker::fbx {
namespace {

constexpr std::array<std::string_view, kSlotCount> kSlotNames = {
    "Lcl Translation",   "Lcl Rotation",     "Lcl Scaling",   "PreRotation",  "PostRotation",
    "RotationOffset",    "RotationPivot",    "ScalingOffset", "ScalingPivot", "GeometricTranslation",
    "GeometricRotation", "GeometricScaling", "DeformPercent"};

std::optional<Slot> slot_of(const Connection& target) {
  const auto index =
      static_cast<size_t>(std::find(kSlotNames.begin(), kSlotNames.end(), target.property) - kSlotNames.begin());
  if (index == kSlotCount) return std::nullopt;
  const auto slot = static_cast<Slot>(index);
  if (target.object->type != (slot == Slot::kDeformPercent ? "Deformer" : "Model")) return std::nullopt;
  return slot;
}

// From the first key of any of the take's curves to the last.
std::optional<std::pair<int64_t, int64_t>> key_ticks(const Object& stack, Budget& budget) {
  std::optional<std::pair<int64_t, int64_t>> ticks;
  for (const Object* layer : stack.parts_of("AnimationLayer")) {
    for (const Object* node : layer->parts_of("AnimationCurveNode")) {
      budget.spend(stack.place(), 1 + node->parts.size());
      for (const Connection& curve : node->parts) {
        for (const int64_t tick : read_array<int64_t>(curve.object->record["KeyTime"], curve.object->place(), budget)) {
          const auto [first, last] = ticks.value_or(std::pair(tick, tick));
          ticks = std::pair(std::min(first, tick), std::max(last, tick));
        }
      }
    }
  }
  return ticks;
}

Window read_window(const Document& document, const Object& stack, Budget& budget) {
  int64_t first = stack.integer("LocalStart", 0), last = stack.integer("LocalStop", 0);
  if (first == 0 && last == 0) {
    first = stack.integer("ReferenceStart", 0);
    last = stack.integer("ReferenceStop", 0);
  }
  for (const Record& listed : document.file.root["Takes"].children) {  // FBX 6's list, which files still repeat.
    if (first != 0 || last != 0) break;
    budget.spend(stack.type, 1);
    if (listed.name != "Take" || valid_utf8(listed.text()) != stack.name) continue;
    first = listed["LocalTime"].integer(0);
    last = listed["LocalTime"].integer(1);
  }
  if (last <= first) {  // The take gives no span, so its keys do.
    const auto keys = key_ticks(stack, budget).value_or(std::pair(first, first));
    if (first == 0 && last == 0) first = keys.first;
    last = std::max(first, keys.second);
  }
  Window window = {first, document.ticks_per_second};
  window.duration = window.seconds(last);
  return window;
}

// An AnimationCurveNode gives each number of a property a curve or a constant. `otherwise` is for what it leaves out.
std::array<Curve, 3> read_curve_node(const Document& document, const Object& node, std::string_view property,
                                     const glm::dvec3& otherwise, const Window& window, Budget& budget) {
  budget.spend(node.place(), 64 + node.parts.size());
  std::array<Curve, 3> curves;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string letter(1, "XYZ"[axis]);
    Curve& curve = curves[static_cast<size_t>(axis)];
    curve.last = node.real("d|" + letter, node.real(letter, otherwise[axis]));
    if (axis == 0) curve.last = node.real("d|" + std::string(property), curve.last);
  }
  for (const Connection& part : node.parts) {
    if (part.object->type != "AnimationCurve") continue;
    const std::string_view name = part.property.substr(part.property.starts_with("d|") ? 2 : 0);
    Curve& curve = curves[name == "Y" ? 1 : name == "Z" ? 2 : 0];
    curve = read_curve(document, *part.object, window, curve.last, budget);
  }
  return curves;
}

Layer read_layer(const Document& document, const Object& source, const Window& window, Budget& budget) {
  const int64_t mode = source.integer("BlendMode", 0);
  Layer layer{.mode = mode == 0   ? Layer::Mode::kAdd
                      : mode == 2 ? Layer::Mode::kBlend
                                  : Layer::Mode::kReplace,
              .composes_rotations = source.integer("RotationAccumulationMode", 0) == 0,
              .multiplies_scales = source.integer("ScaleAccumulationMode", 0) == 0,
              .percent = {.last = source.real("Weight", 100)}};
  for (const Connection& part : source.parts) {
    if (part.property == "Weight" && part.object->type == "AnimationCurveNode")
      layer.percent =
          read_curve_node(document, *part.object, "Weight", glm::dvec3(layer.percent.last), window, budget)[0];
  }
  return layer;
}

// Exporters list properties that have no curves and keep their rest values. Those do not make a model animated.
bool is_placeholder(const Object& node, const LayerCurves& given, const glm::dvec3& rest) {
  const glm::dvec3 value(given.curves[0].last, given.curves[1].last, given.curves[2].last);
  return node.parts.empty() && glm::distance(value, rest) <= 1e-6 * glm::length(rest);
}

void add_layer(const Document& document, const Object& source, Take& take, Budget& budget) {
  Layer& layer = take.layers.emplace_back(read_layer(document, source, take.window, budget));
  const size_t index = take.layers.size() - 1;
  if (index == 0) layer.mode = Layer::Mode::kReplace;  // There is nothing below the base layer to blend with.
  for (const Object* node : source.parts_of("AnimationCurveNode")) {
    budget.spend(source.place(), 1 + node->owners.size());
    for (const Connection& target : node->owners) {
      const std::optional<Slot> slot = slot_of(target);
      if (!slot) continue;
      const glm::dvec3 rest = rest_value(*target.object, *slot);
      const glm::dvec3 unchanged(*slot == Slot::kScaling && layer.multiplies_scales ? 1 : 0);
      const glm::dvec3 otherwise = layer.mode == Layer::Mode::kAdd ? unchanged : rest;
      LayerCurves curves = {index, read_curve_node(document, *node, target.property, otherwise, take.window, budget)};
      if (index == 0 && is_placeholder(*node, curves, rest)) continue;
      std::vector<LayerCurves>& track = take.tracks[{target.object->index, *slot}];
      if (track.empty() || track.back().layer != index) track.push_back(std::move(curves));
    }
  }
}

}  // namespace

glm::dvec3 rest_value(const Object& object, Slot slot) {
  const std::string_view name = kSlotNames[static_cast<size_t>(slot)];
  if (slot != Slot::kDeformPercent)
    return object.vector(name, glm::dvec3(slot == Slot::kScaling || slot == Slot::kGeometricScaling ? 1 : 0));
  // Blender writes it as a record, and not as a property.
  const bool as_record = object.record[name].exists() && !find_property(object.record, name).exists();
  return {as_record ? object.record[name].real() : object.real(name, 0), 0, 0};
}

std::vector<Take> read_takes(const Document& document, Budget& budget) {
  std::vector<Take> takes;
  for (const Object& stack : document.objects) {
    if (stack.type != "AnimationStack") continue;
    Take& take = takes.emplace_back(Take{.name = stack.name, .window = read_window(document, stack, budget)});
    const std::vector<const Object*> layers = stack.parts_of("AnimationLayer");
    const auto is_solo = [](const Object* layer) { return layer->integer("Solo", 0) != 0; };
    const bool any_solo = std::any_of(layers.begin(), layers.end(), is_solo);
    for (const Object* layer : layers) {
      const bool silent = layer->integer("Mute", 0) != 0 || (any_solo && !is_solo(layer));
      if (layer == layers.front() || !silent) add_layer(document, *layer, take, budget);
    }
  }
  return takes;
}

}  // namespace cooker::fbx
