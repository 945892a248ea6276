#include "import/fbx/shapes.hpp"

#include <algorithm>
#include <cmath>

namespace cooker::fbx {
namespace {

// `shares`, if it has a percentage per listed point, scales each point's offset.
MorphTarget read_target(const Object& shape, size_t point_count, const std::vector<double>& shares, Budget& budget) {
  const std::string place = shape.place();
  const std::vector<int64_t> points = read_array<int64_t>(shape.record["Indexes"], place, budget);
  const std::vector<float> offsets = read_array<float>(shape.record["Vertices"], place, budget);
  const std::vector<float> normals = read_array<float>(shape.record["Normals"], place, budget);
  if (offsets.size() != 3 * points.size())
    fail("{}: it has {} numbers for the offsets of {} vertices", place, offsets.size(), points.size());
  const bool has_normals =
      normals.size() == offsets.size() && std::any_of(normals.begin(), normals.end(), [](float x) { return x != 0; });
  budget.spend(place, 16 + 6 * point_count);

  MorphTarget target;
  target.positions.resize(point_count, glm::vec3(0));
  if (has_normals) target.normals = target.positions;
  for (size_t i = 0; i < points.size(); ++i) {
    const auto point = static_cast<uint64_t>(points[i]);
    if (point >= point_count) continue;  // Left behind when vertices were deleted; the tools skip these too.
    const float share = shares.size() == points.size() ? static_cast<float>(std::clamp(shares[i] / 100, -1e9, 1e9)) : 1;
    target.positions[point] += share * glm::vec3(offsets[3 * i], offsets[3 * i + 1], offsets[3 * i + 2]);
    if (has_normals) target.normals[point] += share * glm::vec3(normals[3 * i], normals[3 * i + 1], normals[3 * i + 2]);
  }
  return target;
}

// A slider is a broken line through the shapes, with the mesh itself at 0%, and goes on straight past its ends.
void append_weights(const std::vector<double>& full_percents, const Fit& percent, std::vector<Fit>& weights) {
  const size_t first = weights.size();
  weights.resize(first + full_percents.size());
  if (full_percents.size() == 1) {
    if (full_percents[0] != 0) weights[first] = percent * (1 / full_percents[0]);
    return;
  }
  struct Stop {
    double percent;
    size_t target;
  };
  std::vector<Stop> stops = {{0, SIZE_MAX}};
  for (size_t i = 0; i < full_percents.size(); ++i) stops.push_back({full_percents[i], first + i});
  std::stable_sort(stops.begin(), stops.end(), [](const Stop& a, const Stop& b) { return a.percent < b.percent; });
  const auto add = [&](const Stop& stop, const Fit& amount) {
    if (stop.target != SIZE_MAX) weights[stop.target] = weights[stop.target] + amount;
  };
  // All of the weight starts on the lowest stop, and each leg that the slider travels hands it on to the next.
  add(stops[0], 1);
  for (size_t leg = 0; leg + 1 < stops.size(); ++leg) {
    const double length = stops[leg + 1].percent - stops[leg].percent;
    const Fit past = percent - stops[leg].percent;
    Fit travelled = length > 0 ? past * (1 / length) : 0.5 + 0.5 * sign_of(past);
    if (length > 0 && leg > 0) travelled = positive_part(travelled);
    if (length > 0 && leg + 2 < stops.size()) travelled = 1 - positive_part(1 - travelled);
    add(stops[leg], -1 * travelled);
    add(stops[leg + 1], travelled);
  }
}

// Maya puts the deformer's name and a dot in front.
std::string slider_name(const Object& deformer, const Object& channel) {
  return channel.name.substr(channel.name.starts_with(deformer.name + ".") ? deformer.name.size() + 1 : 0);
}

}  // namespace

Shapes read_shapes(Conversion& conversion, const Object& geometry, size_t point_count) {
  const Record& root = conversion.document.file.root;
  const bool from_blender = root["Creator"].text().starts_with("Blender") ||
                            root["FBXHeaderExtension"]["Creator"].text().starts_with("Blender");
  Shapes shapes;
  for (const Object* deformer : geometry.parts_of("Deformer", "BlendShape")) {
    for (const Object* channel : deformer->parts_of("Deformer", "BlendShapeChannel")) {
      conversion.budget.spend(channel->place(), 16 + channel->parts.size());
      const std::vector<const Object*> sources = channel->parts_of("Geometry", "Shape");
      if (sources.empty()) continue;
      // FullWeights has a percentage per shape. Blender puts a shape key's vertex group there instead.
      std::vector<double> percents =
          read_array<double>(channel->record["FullWeights"], channel->place(), conversion.budget);
      if (!std::all_of(percents.begin(), percents.end(), [](double x) { return std::isfinite(x); }))
        fail("{}: a full weight is not a finite number", channel->place());
      std::vector<double> shares;
      if (from_blender) shares.swap(percents);
      percents.resize(sources.size(), 100);
      shapes.sliders.push_back({channel, rest_value(*channel, Slot::kDeformPercent).x, percents});
      for (const Object* shape : sources) {
        shapes.targets.push_back(read_target(*shape, point_count, shares, conversion.budget));
        shapes.names.push_back(shape == sources.back() ? slider_name(*deformer, *channel) : shape->name);
      }
    }
  }
  return shapes;
}

std::vector<Fit> play_shapes(const std::vector<ShapeSlider>& sliders, Player& player) {
  std::vector<Fit> weights;
  for (const ShapeSlider& slider : sliders) {
    const Fit percent = player.vector(*slider.channel, Slot::kDeformPercent, {slider.rest_percent, 0, 0})[0];
    append_weights(slider.full_percents, percent, weights);
  }
  return weights;
}

}  // namespace cooker::fbx
