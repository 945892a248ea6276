#include "import/gltf/shape.hpp"

#include <cmath>

#include "scene/diagnostics.hpp"

namespace cooker::gltf {
namespace {

enum Kind : uint8_t { kBool, kText, kNumber, kNumbers, kSize, kIndex };

// In a path, `*` is each element of an array and `+` each member of an object. `!` marks a member as required.
struct Rule {
  std::string_view path;
  Kind kind;
  const char* list = nullptr;  // What an index refers to.
  size_t count = 0;            // How many numbers, if that is fixed.
};

#define MESHOPT "bufferViews/*/extensions/EXT_meshopt_compression/"
#define DRACO "meshes/*/primitives/*/extensions/KHR_draco_mesh_compression/"

constexpr Rule kRules[] = {
    {"extensionsRequired/*", kText},
    {"extensionsUsed/*", kText},
    {"buffers/*/!byteLength", kSize},
    {"buffers/*/uri", kText},
    {"bufferViews/*/!buffer", kIndex, "buffers"},
    {"bufferViews/*/!byteLength", kSize},
    {"bufferViews/*/byteOffset", kSize},
    {"bufferViews/*/byteStride", kSize},
    {MESHOPT "!buffer", kIndex, "buffers"},
    {MESHOPT "!byteLength", kSize},
    {MESHOPT "byteOffset", kSize},
    {MESHOPT "!byteStride", kSize},
    {MESHOPT "!count", kSize},
    {MESHOPT "!mode", kText},
    {MESHOPT "filter", kText},
    {"accessors/*/bufferView", kIndex, "bufferViews"},
    {"accessors/*/byteOffset", kSize},
    {"accessors/*/!componentType", kSize},
    {"accessors/*/!count", kSize},
    {"accessors/*/!type", kText},
    {"accessors/*/normalized", kBool},
    {"accessors/*/sparse/!count", kSize},
    {"accessors/*/sparse/!indices/!bufferView", kIndex, "bufferViews"},
    {"accessors/*/sparse/indices/byteOffset", kSize},
    {"accessors/*/sparse/indices/!componentType", kSize},
    {"accessors/*/sparse/!values/!bufferView", kIndex, "bufferViews"},
    {"accessors/*/sparse/values/byteOffset", kSize},
    {"materials/*/alphaMode", kText},
    {"materials/*/doubleSided", kBool},
    {"materials/*/pbrMetallicRoughness/baseColorFactor", kNumbers, nullptr, 4},
    {"materials/*/extensions/KHR_materials_transmission/transmissionFactor", kNumber},
    {"meshes/*/weights", kNumbers},
    {"meshes/*/!primitives/*/!attributes/+", kIndex, "accessors"},
    {"meshes/*/primitives/*/targets/*/+", kIndex, "accessors"},
    {"meshes/*/primitives/*/indices", kIndex, "accessors"},
    {"meshes/*/primitives/*/material", kIndex, "materials"},
    {"meshes/*/primitives/*/mode", kSize},
    {"meshes/*/primitives/*/extensions/KHR_materials_variants/mappings/*/!material", kIndex, "materials"},
    {DRACO "!bufferView", kIndex, "bufferViews"},
    {DRACO "!attributes/+", kSize},
    {"nodes/*/children/*", kIndex, "nodes"},
    {"nodes/*/mesh", kIndex, "meshes"},
    {"nodes/*/skin", kIndex, "skins"},
    {"nodes/*/matrix", kNumbers, nullptr, 16},
    {"nodes/*/translation", kNumbers, nullptr, 3},
    {"nodes/*/rotation", kNumbers, nullptr, 4},
    {"nodes/*/scale", kNumbers, nullptr, 3},
    {"nodes/*/weights", kNumbers},
    {"nodes/*/extensions/EXT_mesh_gpu_instancing/!attributes/+", kIndex, "accessors"},
    {"skins/*/!joints/*", kIndex, "nodes"},
    {"skins/*/inverseBindMatrices", kIndex, "accessors"},
    {"animations/*/!samplers/*/!input", kIndex, "accessors"},
    {"animations/*/samplers/*/!output", kIndex, "accessors"},
    {"animations/*/samplers/*/interpolation", kText},
    {"animations/*/!channels/*/!sampler", kSize},
    {"animations/*/channels/*/!target/!path", kText},
    {"animations/*/channels/*/target/node", kIndex, "nodes"},
    {"animations/*/channels/*/target/extensions/KHR_animation_pointer/!pointer", kText},
};

#undef MESHOPT
#undef DRACO

class Checker {
 public:
  Checker(const Json& root, const Rule& rule) : root_(root), rule_(rule) {}

  void walk(Json& value, std::string_view path) {
    if (path.empty()) return check(value);
    std::string_view step = path.substr(0, path.find('/'));
    const std::string_view rest = path.substr(std::min(path.size(), step.size() + 1));
    expect(step == "*" ? value.is_array() : value.is_object(), step == "*" ? "an array" : "an object");
    if (step == "*") {
      for (size_t i = 0; i < value.size(); ++i) descend(value[i], fmt::format("[{}]", i), rest);
    } else if (step == "+") {
      for (const auto& item : value.items()) descend(item.value(), "." + printable(item.key()), rest);
    } else {
      const bool required = step.starts_with('!');
      const std::string key(step.substr(required ? 1 : 0));
      if (value.contains(key)) return descend(value[key], place_.empty() ? key : "." + key, rest);
      if (required) fail("{}: \"{}\" is missing", place_, key);
    }
  }

 private:
  void descend(Json& child, const std::string& step, std::string_view rest) {
    place_ += step;
    walk(child, rest);
    place_.resize(place_.size() - step.size());
  }

  void expect(bool holds, std::string_view what) const {
    if (!holds) fail("{}: it must be {}", place_, what);
  }

  void check(Json& value) const {
    if (rule_.kind == kBool) return expect(value.is_boolean(), "true or false");
    if (rule_.kind == kText) return expect(value.is_string(), "a string");
    if (rule_.kind == kNumber) return expect(value.is_number(), "a number");
    if (rule_.kind == kNumbers) {
      expect(value.is_array() && std::all_of(value.begin(), value.end(), [](const Json& x) { return x.is_number(); }),
             "an array of numbers");
      if (rule_.count != 0 && value.size() != rule_.count) fail("{}: it must have {} numbers", place_, rule_.count);
      return;
    }
    const double number = value.is_number() ? value.get<double>() : -1;
    expect(number >= 0 && number <= UINT32_MAX && number == std::floor(number), "a whole number from 0 to 2^32 - 1");
    value = static_cast<uint64_t>(number);
    if (rule_.kind == kIndex && value.get<uint64_t>() >= member(root_, rule_.list).size()) {
      fail("{}: {} is out of range ({} {})", place_, number, member(root_, rule_.list).size(), rule_.list);
    }
  }

  const Json& root_;
  const Rule& rule_;
  std::string place_;
};

}  // namespace

void check_shape(Json& root) {
  const Json& version = member(member(root, "asset"), "version");
  if (!version.is_string()) fail("asset.version is missing, so this is not glTF");
  const Json& least = member(root["asset"], "minVersion");
  if (!version.get<std::string>().starts_with("2.") || (least.is_string() && least != "2.0")) {
    fail("asset.version: glTF {} is not supported, only 2.0",
         printable((least.is_string() ? least : version).get<std::string>()));
  }
  for (const Rule& rule : kRules) Checker(root, rule).walk(root, rule.path);
}

}  // namespace cooker::gltf
