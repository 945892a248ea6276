// FBX's objects, their properties, and the connections that join them by id.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec3.hpp>

#include "import/fbx/records.hpp"

namespace cooker::fbx {

struct Object;

struct Connection {
  const Object* object = nullptr;
  std::string_view property;  ///< Of the owner. Empty if the part belongs to it as a whole.
};

struct Object {
  const Record& record;
  const Record& defaults;    ///< The properties that the file declares for every object of this type.
  size_t index = 0;          ///< In the document.
  std::string_view type;     ///< "Model", "Geometry", "Deformer" and so on.
  std::string_view subtype;  ///< "Mesh", "LimbNode", "Skin" and so on.
  std::string name;
  std::vector<Connection> parts;   ///< What is connected to it, in the file's order: children, geometry, curves.
  std::vector<Connection> owners;  ///< What it is connected to.

  /// A property's record, whose value starts at `kPropertyValue`.
  const Record& property(std::string_view key) const;
  int64_t integer(std::string_view key, int64_t otherwise) const;
  double real(std::string_view key, double otherwise) const;
  glm::dvec3 vector(std::string_view key, const glm::dvec3& otherwise) const;

  /// The parts of one type that belong to it as a whole. An empty subtype matches any.
  std::vector<const Object*> parts_of(std::string_view part_type, std::string_view part_subtype = {}) const;

  /// How messages name it: `Geometry "Body"`.
  std::string place() const;
};

/// A property's name, two types and flags come before its value.
inline constexpr size_t kPropertyValue = 4;

/// The record of a property of `owner` itself, or one that does not exist.
const Record& find_property(const Record& owner, std::string_view key);

/// Points into the bytes that it was made from, and into itself.
class Document {
 public:
  Document(std::string_view bytes, Budget& budget);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  /// A string of the file as valid UTF-8, without the text form's escapes.
  std::string decode(std::string_view text) const;

  File file;
  std::deque<Object> objects;  ///< The first is the root of the scene, which the file does not list.
  double ticks_per_second = 0;

 private:
  void upgrade_inline_shapes();

  std::deque<Record> made_records_;  // Of objects that the file does not list.
};

}  // namespace cooker::fbx
