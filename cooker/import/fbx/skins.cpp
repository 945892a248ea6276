#include "import/fbx/skins.hpp"

#include <algorithm>
#include <cmath>

#include <glm/gtc/type_ptr.hpp>

#include "import/fbx/geometry.hpp"
#include "import/palette.hpp"
#include "scene/pose.hpp"

namespace cooker::fbx {
namespace {

// A loss below this share of a mesh's size is not worth a word.
constexpr double kNoticeableShare = 1e-4;

std::optional<glm::dmat4> read_matrix(const Object& cluster, std::string_view name, Budget& budget) {
  const std::vector<double> numbers = read_array<double>(cluster.record[name], cluster.place(), budget);
  if (std::all_of(numbers.begin(), numbers.end(), [](double x) { return x == 0; })) return std::nullopt;
  if (numbers.size() != 16) fail("{}, {}: a matrix has 16 numbers, not {}", cluster.place(), name, numbers.size());
  glm::dmat4 matrix = glm::make_mat4(numbers.data());
  for (int column = 0; column < 4; ++column) matrix[column][3] = column == 3 ? 1 : 0;  // The tools never read these.
  return matrix;
}

glm::dmat4 scene_from_node_at_rest(Conversion& conversion, uint32_t node) {
  glm::dmat4 matrix(1);
  for (; node != kNone; node = conversion.scene.nodes[node].parent) {
    conversion.budget.spend("bind poses", 16);
    matrix = to_matrix(conversion.scene.nodes[node].rest) * matrix;
  }
  return matrix;
}

// bone_from_model when they were bound. Without the matrices that say so, they were bound as they rest.
glm::dmat4 read_bind(Conversion& conversion, const Object& cluster, uint32_t bone, uint32_t model) {
  if (const auto bone_from_model = read_matrix(cluster, "Transform", conversion.budget)) return *bone_from_model;
  const auto scene_from_bone = read_matrix(cluster, "TransformLink", conversion.budget);
  return glm::inverse(scene_from_bone ? *scene_from_bone : scene_from_node_at_rest(conversion, bone)) *
         scene_from_node_at_rest(conversion, model);
}

void add_weights(Conversion& conversion, const Object& cluster, uint32_t joint, const std::string& mesh,
                 Skinning& skinning) {
  const std::string place = cluster.place();
  const std::vector<int64_t> points = read_array<int64_t>(cluster.record["Indexes"], place, conversion.budget);
  const std::vector<float> weights = read_array<float>(cluster.record["Weights"], place, conversion.budget);
  if (points.size() != weights.size())
    fail("{}: it has {} vertices and {} weights", place, points.size(), weights.size());
  for (size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(weights[i])) fail("{}, vertex {}: its weight is not a finite number", mesh, points[i]);
    const auto point = static_cast<uint64_t>(points[i]);
    if (point >= skinning.influences.size()) continue;  // Left behind when vertices were deleted.
    if (weights[i] < -kNoticeableShare) {
      conversion.warn("negative weight",
                      fmt::format("{}, vertex {}: the weight {:.2g} was read as 0; remove negative weights", mesh,
                                  point, weights[i]));
    }
    if (weights[i] <= 0) continue;
    std::vector<Influence>& list = skinning.influences[point];
    conversion.budget.spend(place, 2 + list.size());
    const auto same =
        std::find_if(list.begin(), list.end(), [&](const Influence& other) { return other.joint == joint; });
    (same == list.end() ? list.emplace_back(Influence{joint}) : *same).weight += weights[i];
  }
}

// The tools and the engines all divide by the sum, so that is no loss.
void normalise_influences(std::vector<Influence>& list) {
  std::stable_sort(list.begin(), list.end(),
                   [](const Influence& a, const Influence& b) { return a.weight > b.weight; });
  double sum = 0;
  for (const Influence& influence : list) sum += influence.weight;
  for (Influence& influence : list) influence.weight = static_cast<float>(influence.weight / sum);
}

// Per control point, how much of it is skinned with dual quaternions.
std::vector<double> dual_quaternion_shares(const Object& deformer, size_t point_count, Budget& budget) {
  const std::string_view type = deformer.record["SkinningType"].text();
  if (type != "DualQuaternion" && type != "Blend") return {};
  std::vector<double> shares(point_count, type == "Blend" ? 0 : 1);
  const std::vector<int64_t> points = read_array<int64_t>(deformer.record["Indexes"], deformer.place(), budget);
  const std::vector<double> given = read_array<double>(deformer.record["BlendWeights"], deformer.place(), budget);
  for (size_t i = 0; i < given.size() && type == "Blend"; ++i) {
    const uint64_t point = i < points.size() ? static_cast<uint64_t>(points[i]) : i;
    if (point < point_count) shares[point] = given[i];
  }
  return shares;
}

// Dual quaternions keep a vertex at its distance from a joint. With weights w and 1 - w on two bones at a right angle,
// linear skinning brings it in to hypot(w, 1 - w) of that. The estimate is for the warning alone.
void warn_of_dual_quaternions(Conversion& conversion, const Object& deformer, const std::string& mesh,
                              std::span<const glm::vec3> points, const Skinning& skinning) {
  const std::vector<double> shares = dual_quaternion_shares(deformer, points.size(), conversion.budget);
  if (shares.empty()) return;
  std::vector<glm::dvec3> joints;
  joints.reserve(skinning.skin.inverse_binds.size());
  for (const glm::dmat4& inverse_bind : skinning.skin.inverse_binds) joints.emplace_back(glm::inverse(inverse_bind)[3]);
  double loss = 0;
  for (size_t point = 0; point < points.size(); ++point) {
    const std::vector<Influence>& list = skinning.influences[point];
    if (list.size() < 2) continue;
    const glm::dvec3 position = points[point];
    const double distance =
        std::min(glm::distance(position, joints[list[0].joint]), glm::distance(position, joints[list[1].joint]));
    loss = std::max(loss, std::abs(shares[point]) * distance * (1 - std::hypot(list[0].weight, 1 - list[0].weight)));
  }
  if (const double share = loss / diagonal_of(points); share > kNoticeableShare) {
    conversion.warn(
        "dual quaternions",
        fmt::format("{}: dual-quaternion skinning was read as linear, which differs by about {:.2g}% of the mesh's "
                    "size at a right-angle bend, and by more at a sharper one; skin linearly, or use --padding and no "
                    "cones if the engine does not",
                    mesh, 100 * share));
  }
}

}  // namespace

std::optional<Skinning> read_skinning(Conversion& conversion, const Object& geometry, uint32_t model,
                                      std::span<const glm::vec3> points, std::span<const uint8_t> drawn) {
  std::vector<const Object*> deformers = geometry.parts_of("Deformer", "Skin");
  std::erase_if(deformers, [](const Object* deformer) { return deformer->parts_of("Deformer", "Cluster").empty(); });
  if (deformers.empty()) return std::nullopt;
  const std::string mesh = conversion.models[model].object->place();
  if (deformers.size() > 1) {
    conversion.warn("skins",
                    fmt::format("{}: only the first of its {} skins was read; merge them", mesh, deformers.size()));
  }

  conversion.budget.spend(mesh, 8 * points.size());
  Skinning skinning;
  skinning.influences.resize(points.size());
  Palette palette(conversion.scene);
  const glm::dmat4 model_from_geometry = geometric_transform(conversion.models[model]);
  for (const Object* cluster : deformers[0]->parts_of("Deformer", "Cluster")) {
    conversion.budget.spend(mesh, 64 + cluster->parts.size() + palette.skin.joints.size());
    const std::vector<const Object*> bones = cluster->parts_of("Model");
    if (bones.empty()) continue;
    if (cluster->record["Mode"].text() == "Additive")
      conversion.warn("additive", mesh + ": additive skin clusters were read as normalised ones; bind the skin again");
    const uint32_t bone = conversion.model_of_object[bones[0]->index];
    const uint32_t joint = palette.joint(bone, read_bind(conversion, *cluster, bone, model) * model_from_geometry);
    add_weights(conversion, *cluster, joint, mesh, skinning);
  }
  if (palette.skin.joints.empty()) return std::nullopt;

  std::optional<uint32_t> own_joint;
  for (size_t point = 0; point < points.size(); ++point) {
    std::vector<Influence>& list = skinning.influences[point];
    if (list.empty() && drawn[point] != 0) {
      if (!own_joint) own_joint = palette.joint(model, model_from_geometry);
      list.push_back({*own_joint, 1});
    }
    normalise_influences(list);
  }
  skinning.skin = std::move(palette.skin);
  skinning.skin.name = conversion.scene.nodes[model].name;
  warn_of_dual_quaternions(conversion, *deformers[0], mesh, points, skinning);
  return skinning;
}

}  // namespace cooker::fbx
