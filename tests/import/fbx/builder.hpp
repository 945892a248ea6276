// Builds small FBX files, and writes each in the binary form or as text.
#pragma once

#include <cstdint>
#include <list>
#include <string>
#include <variant>
#include <vector>

#include <glm/mat4x4.hpp>

#include "import/imported.hpp"
#include "scene/limits.hpp"

namespace cooker::fbx_test {

using Id = int64_t;
using Integers = std::vector<int64_t>;
using Reals = std::vector<double>;
struct Floats {
  std::vector<float> numbers;
  bool as_bits = false;  ///< How text gives the attributes of keys.
};
using Field = std::variant<int64_t, double, std::string, Integers, Reals, Floats>;

struct Entry {
  std::string name;
  std::vector<Field> fields;
  std::list<Entry> children;

  Entry& add(const std::string& child, std::vector<Field> values = {});
  Entry& set(const std::string& property, const Reals& numbers);
  Id id() const { return std::get<int64_t>(fields[0]); }
};

// The flags of a key.
inline constexpr int64_t kHold = 0x2, kHoldNext = 0x102, kLinear = 0x4, kCubic = 0x408, kWeighted = 0x3000408;
inline constexpr int64_t kAuto = 0x2108, kAutoClamped = 0x6108, kTcb = 0x208;

struct TestKey {
  double seconds;
  float value;
  int64_t flags = kLinear;
  float slope_out = 0, next_slope_in = 0;
  double weight_out = 1.0 / 3, next_weight_in = 1.0 / 3;
};
using Keys = std::vector<TestKey>;

struct Encoding {
  bool binary = true;
  int version = 7500;
  bool deflated = false;
  bool big_endian = false;
};

class FbxFile {
 public:
  /// Adds an object, which belongs to `owner` unless that is negative. The scene's root is 0.
  Entry& object(const std::string& type, const std::string& name, const std::string& subtype, Id owner);
  void connect(Id part, Id owner, const std::string& property = "");

  Entry& model(const std::string& name, Id parent = 0);
  /// By default one triangle, with a corner at 1 on each axis.
  Entry& mesh(const Entry& model, const Reals& points = {1, 0, 0, 0, 1, 0, 0, 0, 1},
              const Integers& corners = {0, 1, -3});
  Entry& cluster(const Entry& skin, const Entry& bone, const Integers& points, const Reals& weights,
                 const glm::dmat4& bone_from_model = glm::dmat4(1));
  /// Returns a new BlendShapeChannel of the geometry.
  Entry& slider(const Entry& geometry, const std::string& name);
  Entry& shape(const Entry& slider, const std::string& name, const Integers& points, const Reals& offsets);

  /// Starts a take, and returns its base layer.
  Entry& take(const std::string& name, double start, double stop);
  /// Another layer of the last take.
  Entry& layer(int blend_mode, double percent);
  /// Gives the numbers of a property their keys; one without keys gets no curve. Returns the last curve.
  Entry& animate(const Entry& layer, const Entry& target, const std::string& property, const std::vector<Keys>& keys);

  std::string bytes(const Encoding& encoding = {}) const;
  /// Reads and validates it.
  Imported read(const Encoding& encoding = {}, const Limits& limits = {}) const;

  std::string creator = "a test";
  std::string author;
  std::list<Entry> sections;  ///< Any besides the header, the objects and the connections.

 private:
  Entry objects_{"Objects"};
  Entry connections_{"Connections"};
  Id last_id_ = int64_t{1} << 60;  // Too large for a double to tell neighbours apart.
  Id last_take_ = 0;
};

/// A skinned, morphed and animated file that uses most of what the reader knows.
FbxFile kitchen_sink();

}  // namespace cooker::fbx_test
