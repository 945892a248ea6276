#include "gpu/renderer.hpp"

#include <algorithm>
#include <stdexcept>

#include <depth_spirv.h>
#include <glsl_spirv.h>
#include <glsl_without_live_spirv.h>
#include <hlsl_spirv.h>
#include <hlsl_without_live_spirv.h>
#include <release_1_spirv.h>

namespace gpu {
namespace {

constexpr VkFormat kDepthFormat = VK_FORMAT_D32_SFLOAT;
constexpr VkImageSubresourceRange kWholeImage = {VK_IMAGE_ASPECT_DEPTH_BIT, 0, 1, 0, 1};
constexpr VkRect2D kArea = {{0, 0}, {Renderer::kWidth, Renderer::kHeight}};
constexpr VkShaderStageFlags kStages = VK_SHADER_STAGE_COMPUTE_BIT | VK_SHADER_STAGE_VERTEX_BIT;

std::span<const uint32_t> code_of(Shader shader) {
  const std::span<const uint32_t> codes[] = {glsl_spirv, hlsl_spirv, glsl_without_live_spirv, hlsl_without_live_spirv,
                                             release_1_spirv};
  return codes[static_cast<size_t>(shader)];
}

// As in batch.glsl, for the whole mesh.
std::vector<uint32_t> batch_of(const boundsmith::Mesh& mesh, Shader shader) {
  const auto meshlets = static_cast<uint32_t>(mesh.meshlets.size());
  const auto rows = static_cast<uint32_t>(mesh.meshlet_bounds.size() / meshlets);
  std::vector<uint32_t> batch = {0, meshlets, mesh.flags, meshlets, rows};
  if (has_live_bound(shader)) batch.push_back(static_cast<uint32_t>(mesh.live_meshlets.size()));
  return batch;
}

// As in skinning.glsl.
struct Vertex {
  glm::vec4 position;
  glm::uvec4 joints{0};
  glm::vec4 weights{0};
};

std::vector<Vertex> vertices_of(const cooker::Primitive& primitive) {
  if (primitive.influences > 4) throw std::runtime_error("the vertex shader takes four influences at most");
  std::vector<Vertex> vertices;
  for (size_t v = 0; v < primitive.positions.size(); ++v) {
    Vertex& vertex = vertices.emplace_back(Vertex{{primitive.positions[v], 1}, glm::uvec4(0), {1, 0, 0, 0}});
    std::copy_n(primitive.joints.data() + v * primitive.influences, primitive.influences, &vertex.joints.x);
    std::copy_n(primitive.weights.data() + v * primitive.influences, primitive.influences, &vertex.weights.x);
  }
  return vertices;
}

std::vector<uint32_t> indices_of(const boundsmith::Mesh& mesh) {
  std::vector<uint32_t> indices(3 * mesh.meshlet_triangles.size());
  for (const boundsmith::MeshletRange& range : mesh.meshlet_ranges) {
    for (uint32_t i = 3 * range.first_triangle; i < 3 * (range.first_triangle + range.triangle_count); ++i)
      indices[i] = mesh.meshlet_vertices[range.first_vertex + (mesh.meshlet_triangles[i / 3] >> (8 * (i % 3)) & 0xFF)];
  }
  return indices;
}

template <typename T>
void fill(const Buffer& buffer, std::span<const T> items) {
  if (items.size_bytes() > buffer.bytes.size()) throw std::length_error("the frame is larger than the renderer");
  std::copy_n(std::as_bytes(items).begin(), items.size_bytes(), buffer.bytes.begin());
}

}  // namespace

template <typename T>
Buffer Renderer::upload(std::span<const T> items) {
  const Buffer buffer = device_.make_buffer(items.size_bytes());
  fill(buffer, items);
  return buffer;
}

Renderer::Renderer(Device& device, Shader shader, const boundsmith::Mesh& mesh, const cooker::Primitive& primitive,
                   uint32_t most_instances, size_t most_matrices)
    : device_(device),
      shader_(shader),
      mesh_(mesh),
      most_draws_(most_instances * static_cast<uint32_t>(mesh.meshlets.size())),
      batch_(batch_of(mesh, shader)) {
  buffers_ = {upload(mesh.meshlets),
              upload(mesh.meshlet_ranges),
              upload(mesh.meshlet_bounds),
              upload(mesh.any_pose_bounds),
              upload(mesh.influence_starts),
              upload(mesh.influences),
              device.make_buffer(most_instances * sizeof(Instance)),
              device.make_buffer(most_matrices * sizeof(glm::mat4)),
              device.make_buffer(sizeof(View)),
              device.make_buffer(sizeof(uint32_t) + most_draws_ * sizeof(VkDrawIndexedIndirectCommand)),
              upload<Vertex>(vertices_of(primitive)),
              upload(mesh.meshlet_vertices),
              upload(mesh.meshlet_triangles),
              upload(mesh.live_meshlets),
              upload(mesh.live_terms),
              upload(mesh.live_links),
              upload(mesh.live_joints)};
  indices_ = upload<uint32_t>(indices_of(mesh));
  pixels_ = device.make_buffer(sizeof(float) * kWidth * kHeight);
  bind_buffers();
  make_pipelines();
  make_depth_image();
}

void Renderer::bind_buffers() {
  constexpr VkDescriptorType kType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
  const uint32_t count = has_live_bound(shader_) ? kBindingCount : kLiveMeshlets;
  std::array<VkDescriptorSetLayoutBinding, kBindingCount> bindings;
  std::array<VkDescriptorBufferInfo, kBindingCount> ranges;
  for (uint32_t i = 0; i < count; ++i) {
    bindings[i] = {i, kType, 1, kStages};
    ranges[i] = {buffers_[i].handle, 0, VK_WHOLE_SIZE};
  }
  VkDescriptorSetLayout set_layout = device_.make(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                                                  {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                   .bindingCount = count,
                                                   .pBindings = bindings.data()});
  const VkPushConstantRange batch = {kStages, 0, static_cast<uint32_t>(std::span(batch_).size_bytes())};
  layout_ = device_.make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                         {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                          .setLayoutCount = 1,
                          .pSetLayouts = &set_layout,
                          .pushConstantRangeCount = 1,
                          .pPushConstantRanges = &batch});
  const VkDescriptorPoolSize size = {kType, count};
  VkDescriptorPool pool = device_.make(
      vkCreateDescriptorPool, vkDestroyDescriptorPool,
      {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &size});
  const VkDescriptorSetAllocateInfo set{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        .descriptorPool = pool,
                                        .descriptorSetCount = 1,
                                        .pSetLayouts = &set_layout};
  check(vkAllocateDescriptorSets(device_.handle, &set, &set_));
  const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = set_,
                                   .descriptorCount = count,
                                   .descriptorType = kType,
                                   .pBufferInfo = ranges.data()};
  vkUpdateDescriptorSets(device_.handle, 1, &write, 0, nullptr);
}

VkPipelineShaderStageCreateInfo Renderer::stage(VkShaderStageFlagBits which, std::span<const uint32_t> code) {
  VkShaderModule shader = device_.make(
      vkCreateShaderModule, vkDestroyShaderModule,
      {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = code.size_bytes(), .pCode = code.data()});
  return {
      .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = which, .module = shader, .pName = "main"};
}

void Renderer::make_pipelines() {
  const VkComputePipelineCreateInfo compute{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                            .stage = stage(VK_SHADER_STAGE_COMPUTE_BIT, code_of(shader_)),
                                            .layout = layout_};
  check(vkCreateComputePipelines(device_.handle, VK_NULL_HANDLE, 1, &compute, nullptr, &culling_));
  device_.own(culling_, vkDestroyPipeline);

  const VkPipelineRenderingCreateInfo target{.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                             .depthAttachmentFormat = kDepthFormat};
  const VkPipelineShaderStageCreateInfo vertex = stage(VK_SHADER_STAGE_VERTEX_BIT, depth_spirv);
  const VkPipelineVertexInputStateCreateInfo input{.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
  const VkViewport y_up = {0, kHeight, kWidth, -float{kHeight}, 0, 1};
  const VkPipelineViewportStateCreateInfo viewport{.sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
                                                   .viewportCount = 1,
                                                   .pViewports = &y_up,
                                                   .scissorCount = 1,
                                                   .pScissors = &kArea};
  const VkPipelineRasterizationStateCreateInfo raster{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
      .cullMode = (mesh_.flags & boundsmith::kDoubleSided) != 0 ? VK_CULL_MODE_NONE : VK_CULL_MODE_BACK_BIT,
      .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
      .lineWidth = 1};
  const VkPipelineMultisampleStateCreateInfo samples{.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                     .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
  const VkPipelineDepthStencilStateCreateInfo depth{.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                                                    .depthTestEnable = VK_TRUE,
                                                    .depthWriteEnable = VK_TRUE,
                                                    .depthCompareOp = VK_COMPARE_OP_LESS};
  const VkGraphicsPipelineCreateInfo graphics{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                              .pNext = &target,
                                              .stageCount = 1,
                                              .pStages = &vertex,
                                              .pVertexInputState = &input,
                                              .pInputAssemblyState = &assembly,
                                              .pViewportState = &viewport,
                                              .pRasterizationState = &raster,
                                              .pMultisampleState = &samples,
                                              .pDepthStencilState = &depth,
                                              .layout = layout_};
  check(vkCreateGraphicsPipelines(device_.handle, VK_NULL_HANDLE, 1, &graphics, nullptr, &drawing_));
  device_.own(drawing_, vkDestroyPipeline);
}

void Renderer::make_depth_image() {
  depth_ = device_.make(vkCreateImage, vkDestroyImage,
                        {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                         .imageType = VK_IMAGE_TYPE_2D,
                         .format = kDepthFormat,
                         .extent = {kWidth, kHeight, 1},
                         .mipLevels = 1,
                         .arrayLayers = 1,
                         .samples = VK_SAMPLE_COUNT_1_BIT,
                         .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT});
  VkMemoryRequirements needs;
  vkGetImageMemoryRequirements(device_.handle, depth_, &needs);
  check(vkBindImageMemory(device_.handle, depth_, device_.allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT), 0));
  depth_view_ = device_.make(vkCreateImageView, vkDestroyImageView,
                             {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                              .image = depth_,
                              .viewType = VK_IMAGE_VIEW_TYPE_2D,
                              .format = kDepthFormat,
                              .subresourceRange = kWholeImage});
  device_.run([&](VkCommandBuffer commands) {
    const VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       .newLayout = VK_IMAGE_LAYOUT_GENERAL,
                                       .image = depth_,
                                       .subresourceRange = kWholeImage};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                         nullptr, 0, nullptr, 1, &barrier);
  });
}

std::span<const VkDrawIndexedIndirectCommand> Renderer::cull(const Frame& frame) {
  fill<View>(buffers_[kView], {&frame.view, 1});
  fill<Instance>(buffers_[kInstances], frame.instances);
  fill<glm::mat4>(buffers_[kPalettes], frame.palettes);
  auto* count = reinterpret_cast<uint32_t*>(buffers_[kDraws].bytes.data());
  *count = 0;
  device_.run([&](VkCommandBuffer commands) {
    const auto meshlets = static_cast<uint32_t>(mesh_.meshlets.size());
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, culling_);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout_, 0, 1, &set_, 0, nullptr);
    vkCmdPushConstants(commands, layout_, kStages, 0, static_cast<uint32_t>(std::span(batch_).size_bytes()),
                       batch_.data());
    vkCmdDispatch(commands, (meshlets + 63) / 64, static_cast<uint32_t>(frame.instances.size()), 1);
  });
  return {reinterpret_cast<const VkDrawIndexedIndirectCommand*>(count + 1), *count};
}

void Renderer::draw() {
  device_.run([&](VkCommandBuffer commands) {
    const VkRenderingAttachmentInfo depth{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                          .imageView = depth_view_,
                                          .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
                                          .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                          .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                          .clearValue = {.depthStencil = {1, 0}}};
    const VkRenderingInfo rendering{
        .sType = VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = kArea, .layerCount = 1, .pDepthAttachment = &depth};
    vkCmdBeginRendering(commands, &rendering);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, drawing_);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0, 1, &set_, 0, nullptr);
    vkCmdBindIndexBuffer(commands, indices_.handle, 0, VK_INDEX_TYPE_UINT32);
    VkBuffer draws = buffers_[kDraws].handle;
    vkCmdDrawIndexedIndirectCount(commands, draws, sizeof(uint32_t), draws, 0, most_draws_,
                                  sizeof(VkDrawIndexedIndirectCommand));
    vkCmdEndRendering(commands);
  });
}

std::span<const float> Renderer::read_depth() {
  device_.run([&](VkCommandBuffer commands) {
    const VkBufferImageCopy all{.imageSubresource = {VK_IMAGE_ASPECT_DEPTH_BIT, 0, 0, 1},
                                .imageExtent = {kWidth, kHeight, 1}};
    vkCmdCopyImageToBuffer(commands, depth_, VK_IMAGE_LAYOUT_GENERAL, pixels_.handle, 1, &all);
  });
  return {reinterpret_cast<const float*>(pixels_.bytes.data()), size_t{kWidth} * kHeight};
}

}  // namespace gpu
