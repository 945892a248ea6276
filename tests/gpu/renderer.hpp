// Culls the instances of one mesh with a compute shader, and draws the survivors into a depth image.
#pragma once

#include <array>
#include <vector>

#include <boundsmith/boundsmith.hpp>

#include "gpu/device.hpp"
#include "scene/scene.hpp"

namespace gpu {

/// Builds of cull_meshlets.comp and cull_meshlets.hlsl, with and without BSM_LIVE, and then release_1.comp.
enum class Shader : uint8_t { kGlsl, kHlsl, kGlslWithoutLive, kHlslWithoutLive, kRelease1 };

inline bool has_live_bound(Shader shader) { return shader == Shader::kGlsl || shader == Shader::kHlsl; }

// These two are laid out as in batch.glsl.
struct Instance {
  uint32_t first_matrix = 0;
  boundsmith::Row row = boundsmith::Row::kAnyPose;
  float winding = 0;
};

struct alignas(16) View {
  glm::mat4 clip_from_world{1};
  std::array<boundsmith::Plane, 8> planes{};
  boundsmith::Vec4 eye;
  uint32_t plane_count = 0;
};

struct Frame {
  View view;
  std::vector<Instance> instances;
  std::vector<glm::mat4> palettes;
};

class Renderer {
 public:
  static constexpr uint32_t kWidth = 960, kHeight = 540;

  /// `mesh` was cooked from `primitive`, which has at most four influences. Frames may be no larger than the two
  /// limits.
  Renderer(Device& device, Shader shader, const boundsmith::Mesh& mesh, const cooker::Primitive& primitive,
           uint32_t most_instances, size_t most_matrices);

  /// The draws that survive, in no order. They last until the next call.
  std::span<const VkDrawIndexedIndirectCommand> cull(const Frame& frame);
  /// Draws what the last `cull` left, without back faces unless the mesh is double-sided.
  void draw();
  /// It lasts until the next call.
  std::span<const float> read_depth();

 private:
  // The numbers are the shaders' bindings.
  enum Binding : uint32_t { kInstances = 6, kPalettes, kView, kDraws, kLiveMeshlets = 13, kBindingCount = 17 };

  template <typename T>
  Buffer upload(std::span<const T> items);
  void bind_buffers();
  VkPipelineShaderStageCreateInfo stage(VkShaderStageFlagBits which, std::span<const uint32_t> code);
  void make_pipelines();
  void make_depth_image();

  Device& device_;
  const Shader shader_;
  const boundsmith::Mesh mesh_;
  const uint32_t most_draws_;
  std::vector<uint32_t> batch_;  // The push constants.
  std::array<Buffer, kBindingCount> buffers_;
  Buffer indices_, pixels_;
  VkPipelineLayout layout_ = VK_NULL_HANDLE;
  VkDescriptorSet set_ = VK_NULL_HANDLE;
  VkPipeline culling_ = VK_NULL_HANDLE, drawing_ = VK_NULL_HANDLE;
  VkImage depth_ = VK_NULL_HANDLE;
  VkImageView depth_view_ = VK_NULL_HANDLE;
};

}  // namespace gpu
