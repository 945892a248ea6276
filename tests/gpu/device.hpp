// The least Vulkan that a headless program needs. Errors throw.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include <vulkan/vulkan.h>

namespace gpu {

void check(VkResult result);

/// Mapped for as long as its device lives.
struct Buffer {
  VkBuffer handle = VK_NULL_HANDLE;
  std::span<std::byte> bytes;
};

/// The first device with Vulkan 1.3 and a graphics queue. It destroys all that was made through it.
class Device {
 public:
  Device();

  /// Calls a vkCreate... function, and arranges for the matching vkDestroy... one.
  template <typename Info, typename Handle>
  Handle make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
              void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*), const Info& info) {
    Handle made;
    check(create(handle, &info, nullptr, &made));
    return own(made, destroy);
  }

  template <typename Handle>
  Handle own(Handle made, void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*)) {
    cleanup_.steps.push_back([device = handle, made, destroy] { destroy(device, made, nullptr); });
    return made;
  }

  VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags properties);
  Buffer make_buffer(size_t size);

  /// Records commands, runs them and waits. What they wrote is then visible to the host and to later commands.
  void run(const std::function<void(VkCommandBuffer)>& record) const;

  VkDevice handle = VK_NULL_HANDLE;
  std::string name;

 private:
  struct Cleanup {
    Cleanup() = default;
    Cleanup(const Cleanup&) = delete;
    Cleanup& operator=(const Cleanup&) = delete;
    ~Cleanup() {
      for (; !steps.empty(); steps.pop_back()) steps.back()();
    }
    std::vector<std::function<void()>> steps;
  };

  uint32_t choose_queue_family(VkInstance instance);

  Cleanup cleanup_;
  VkPhysicalDevice physical_ = VK_NULL_HANDLE;
  VkQueue queue_ = VK_NULL_HANDLE;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
};

}  // namespace gpu
