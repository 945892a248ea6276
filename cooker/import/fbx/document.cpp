#include "import/fbx/document.hpp"

#include <map>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace cooker::fbx {
namespace {

const Record kNothing;

double read_ticks_per_second(const Record& header) {
  // FBX 2019.5 brought a coarser tick, which a file asks for with any time-code definition but the old one.
  constexpr int64_t kOldDefinition = 127;
  const Record& definition = header["OtherFlags"]["TCDefinition"];
  const bool coarse =
      header["FBXHeaderVersion"].integer() >= 1004 && definition.exists() && definition.integer() != kOldDefinition;
  return coarse ? 141'120'000.0 : 46'186'158'000.0;
}

// A name comes with its class: "Model::Hips" as text, and "Hips", the bytes 0 and 1, "Model" in binary. Escapes
// such as &quot; stay, as they did in release 1.0.0.
std::string object_name(std::string_view text) {
  if (const size_t end = text.find(std::string_view("\0\1", 2)); end != text.npos)
    return valid_utf8(text.substr(0, end));
  const size_t colons = text.find("::");
  return valid_utf8(colons == text.npos ? text : text.substr(colons + 2));
}

void connect_objects(const Record& connections, std::deque<Object>& objects) {
  std::unordered_map<int64_t, Object*> by_id = {{0, &objects[0]}};
  for (size_t i = 1; i < objects.size(); ++i) by_id.emplace(objects[i].record.integer(), &objects[i]);
  std::set<std::tuple<size_t, size_t, std::string_view>> known;
  for (const Record& connection : connections.children) {
    // Object to object, or object to property. Those that start at a property move nothing that is read here.
    if (connection.text() != "OO" && connection.text() != "OP") continue;
    if (!connection.has_number(1) || !connection.has_number(2)) fail("a connection does not give two ids");
    const auto part = by_id.find(connection.integer(1)), owner = by_id.find(connection.integer(2));
    if (part == by_id.end() || owner == by_id.end()) continue;  // Exporters leave these behind for what they skip.
    const std::string_view property = connection.text(3);
    // Materials are numbered by their place in the list, so there a repeat counts.
    const bool repeated = !known.emplace(part->second->index, owner->second->index, property).second;
    if (repeated && part->second->type != "Material") continue;
    owner->second->parts.push_back({part->second, property});
    part->second->owners.push_back({owner->second, property});
  }
}

}  // namespace

const Record& find_property(const Record& owner, std::string_view key) {
  const Record& list = owner["Properties70"];
  for (const Record& property : list.children) {
    if (property.text() == key) return property;
  }
  return kNothing;
}

const Record& Object::property(std::string_view key) const {
  const Record& own = find_property(record, key);
  return own.exists() ? own : find_property(defaults, key);
}

int64_t Object::integer(std::string_view key, int64_t otherwise) const {
  const Record& found = property(key);
  return found.has_number(kPropertyValue) ? found.integer(kPropertyValue) : otherwise;
}

double Object::real(std::string_view key, double otherwise) const {
  const Record& found = property(key);
  return found.has_number(kPropertyValue) ? found.real(kPropertyValue) : otherwise;
}

glm::dvec3 Object::vector(std::string_view key, const glm::dvec3& otherwise) const {
  const Record& found = property(key);
  if (!found.has_number(kPropertyValue + 2)) return otherwise;
  return {found.real(kPropertyValue), found.real(kPropertyValue + 1), found.real(kPropertyValue + 2)};
}

std::vector<const Object*> Object::parts_of(std::string_view part_type, std::string_view part_subtype) const {
  std::vector<const Object*> found;
  for (const Connection& part : parts) {
    if (part.property.empty() && part.object->type == part_type &&
        (part_subtype.empty() || part.object->subtype == part_subtype)) {
      found.push_back(part.object);
    }
  }
  return found;
}

std::string Object::place() const {
  return name.empty() ? fmt::format("{} {}", printable(type), record.integer())
                      : fmt::format("{} {}", printable(type), in_quotes(name));
}

Document::Document(std::string_view bytes, Budget& budget)
    : file(bytes.starts_with(kBinaryMagic) ? parse_binary(bytes, budget) : parse_text(bytes, budget)),
      ticks_per_second(read_ticks_per_second(file.root["FBXHeaderExtension"])) {
  for (const std::string_view section : {"Objects", "Connections"}) {
    if (!file.root[section].exists()) fail("it has no {} section; the file is cut short or damaged", section);
  }
  std::map<std::string_view, const Record*> templates;
  for (const Record& definition : file.root["Definitions"].children) {
    const Record& defaults = definition["PropertyTemplate"];
    constexpr size_t kMostDefaults = 2000;  // Every object searches them. A camera has about a hundred.
    check_limit("a property template", defaults.children.size() + defaults["Properties70"].children.size(),
                kMostDefaults, "records");
    templates.emplace(definition.text(), &defaults);
  }

  const std::vector<Record>& records = file.root["Objects"].children;
  budget.spend("its objects", 2 * kRecordCost * records.size());
  objects.push_back({.record = kNothing, .defaults = kNothing, .type = "Model", .name = "RootNode"});
  for (const Record& record : records) {
    if (!record.has_number(0)) continue;
    const auto defaults = templates.find(record.name);
    objects.push_back({.record = record,
                       .defaults = defaults == templates.end() ? kNothing : *defaults->second,
                       .index = objects.size(),
                       .type = record.name,
                       .subtype = record.text(2),
                       .name = object_name(record.text(1))});
  }
  connect_objects(file.root["Connections"], objects);
  upgrade_inline_shapes();
}

// Before 7.2 a blend shape is a record inside its geometry, and its slider is the property of the same name, on the
// geometry or on its model. This makes the objects that later versions have for it.
void Document::upgrade_inline_shapes() {
  const auto add = [&](Object& owner, const Record& record, std::string_view type,
                       std::string_view subtype) -> Object& {
    objects.push_back({record, kNothing, objects.size(), type, subtype, valid_utf8(record.text())});
    owner.parts.push_back({&objects.back()});
    return objects.back();
  };
  std::vector<size_t> geometries;
  for (const Object& object : objects) {
    if (object.type == "Geometry" && object.record["Shape"].exists() &&
        object.parts_of("Deformer", "BlendShape").empty())
      geometries.push_back(object.index);
  }
  for (const size_t index : geometries) {
    Object& geometry = objects[index];
    const Object& model = geometry.owners.empty() ? geometry : *geometry.owners[0].object;
    std::multimap<std::string_view, size_t> curve_nodes;
    for (const Object* holder : {&std::as_const(geometry), &model}) {
      for (const Connection& part : holder->parts) curve_nodes.emplace(part.property, part.object->index);
    }
    Object& deformer = add(geometry, kNothing, "Deformer", "BlendShape");
    for (const Record& shape : geometry.record.children) {
      if (shape.name != "Shape" || shape.text().empty()) continue;
      const Record percent = {"DeformPercent", {real_value(geometry.real(shape.text(), model.real(shape.text(), 0)))}};
      const Record& slider = made_records_.emplace_back(Record{"Deformer", shape.values, {percent}});
      Object& channel = add(deformer, slider, "Deformer", "BlendShapeChannel");
      add(channel, shape, "Geometry", "Shape");
      if (const auto found = curve_nodes.find(shape.text()); found != curve_nodes.end())
        objects[found->second].owners.push_back({&channel, "DeformPercent"});
    }
  }
}

std::string Document::decode(std::string_view text) const {
  if (file.binary) return valid_utf8(text);
  constexpr std::pair<std::string_view, char> kEscapes[] = {{"&quot;", '"'}, {"&cr;", '\r'}, {"&lf;", '\n'}};
  std::string plain;
  while (!text.empty()) {
    std::pair<std::string_view, char> next = {text.substr(0, 1), text[0]};
    for (const auto& escape : kEscapes) {
      if (text.starts_with(escape.first)) next = escape;
    }
    plain += next.second;
    text.remove_prefix(next.first.size());
  }
  return valid_utf8(plain);
}

}  // namespace cooker::fbx
