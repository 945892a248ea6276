// The cooker's results, rounded outward to floats. schemas/bounds.fbs says what each field promises.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bounds/options.hpp"
#include "scene/scene.hpp"

namespace cooker {

struct CookedBox {
  glm::vec3 min{0};
  glm::vec3 max{0};
};

struct CookedSphere {
  glm::vec3 center{0};
  float radius = 0;
};

struct CookedJointBox {
  uint32_t joint = 0;
  glm::vec3 center{0};
  glm::vec3 half_size{0};
};

struct CookedInfluence {
  uint32_t joint = 0;
  float max_weight = 0;
  CookedSphere sphere;
};

/// Quantised as in the file. In both fields a larger number is a looser bound.
struct CookedBound {
  uint16_t radius_factor = 0;
  uint16_t cone_sine = 0;
};

inline constexpr uint16_t kUnboundedFactor = 0x7C00;
inline constexpr uint16_t kNoCone = 65535;

struct CookedMeshlet {
  std::vector<uint32_t> vertices;
  std::vector<uint8_t> triangles;  ///< Three indices into `vertices` for each.
  uint32_t joint = 0;
  CookedSphere sphere;
  glm::vec3 cone_axis{0, 0, 1};
  std::vector<CookedBound> rows;
  CookedBound any_pose;
  std::vector<CookedInfluence> influences;
};

struct CookedMesh {
  uint32_t source_mesh = 0;
  uint32_t source_primitive = 0;
  uint32_t skin = kNone;
  CookedBox bind_box;
  CookedSphere bind_sphere;
  std::vector<CookedJointBox> joint_boxes;
  std::vector<CookedMeshlet> meshlets;  ///< Ordered by class.
  uint32_t both_tests_count = 0;
  uint32_t frustum_only_count = 0;
};

struct CookedInstance {
  uint32_t source_node = 0;
  uint32_t mesh = 0;
  std::vector<CookedBox> rows;
};

struct CookedClip {
  float start_time = 0;
  float end_time = 0;
  std::vector<float> slice_starts;
  uint32_t first_slice_row = 0;
};

/// Wall-clock seconds.
struct StageTimes {
  double meshlets = 0;
  double bounds = 0;
};

struct Cooked {
  CookOptions options;
  std::vector<CookedClip> clips;  ///< One per clip of the scene.
  std::vector<CookedMesh> meshes;
  std::vector<CookedInstance> instances;
  StageTimes times;
};

}  // namespace cooker
