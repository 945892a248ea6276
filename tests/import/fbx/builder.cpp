#include "builder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <zlib.h>
#include <glm/gtc/type_ptr.hpp>

#include "import/fbx/reader.hpp"
#include "scene/validate.hpp"

namespace cooker::fbx_test {
namespace {

int64_t to_ticks(double seconds) { return std::llround(seconds * 46'186'158'000.0); }

template <typename T>
std::string text_array(const std::vector<T>& numbers) {
  std::string text = fmt::format("*{} {{\n a: ", numbers.size());
  for (size_t i = 0; i < numbers.size(); ++i)
    text += fmt::format("{}{}", i == 0 ? "" : i % 7 == 0 ? ",\n" : ",", numbers[i]);
  return text + "\n}";
}

struct TextField {
  std::string operator()(int64_t number) const { return fmt::format("{}", number); }
  std::string operator()(double number) const { return fmt::format("{}", number); }
  std::string operator()(const Integers& numbers) const { return text_array(numbers); }
  std::string operator()(const Reals& numbers) const { return text_array(numbers); }

  std::string operator()(const Floats& floats) const {
    if (!floats.as_bits) return text_array(floats.numbers);
    Integers bits;
    for (const float number : floats.numbers) bits.push_back(std::bit_cast<int32_t>(number));
    return text_array(bits);
  }

  std::string operator()(std::string text) const {
    if (const size_t end = text.find('\0'); end != text.npos) text = text.substr(end + 2) + "::" + text.substr(0, end);
    for (size_t at = text.find('"'); at != text.npos; at = text.find('"')) text.replace(at, 1, "&quot;");
    return '"' + text + '"';
  }
};

void write_text(const Entry& entry, std::string& text) {
  text += entry.name + ": ";
  for (const Field& field : entry.fields)
    text += (&field == entry.fields.data() ? "" : ", ") + std::visit(TextField(), field);
  if (entry.children.empty() && !entry.fields.empty()) {
    text += "\n";
    return;
  }
  text += " { ; a comment\n";
  for (const Entry& child : entry.children) write_text(child, text);
  text += "}\n";
}

struct BinaryWriter {
  template <typename T>
  std::string raw(T number) const {
    std::string bytes(reinterpret_cast<const char*>(&number), sizeof number);
    if (encoding.big_endian) std::reverse(bytes.begin(), bytes.end());
    return bytes;
  }

  std::string length(size_t size) const { return raw(static_cast<uint32_t>(size)); }
  std::string header_field(size_t size) const { return encoding.version >= 7500 ? raw(uint64_t{size}) : length(size); }
  std::string terminator() const { return std::string(3 * header_field(0).size() + 1, '\0'); }

  template <typename T>
  std::string array(char type, const std::vector<T>& numbers) const {
    std::string data;
    for (const T number : numbers) data += raw(number);
    if (encoding.deflated) {
      uLongf size = compressBound(data.size());
      std::string packed(size, '\0');
      compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(data.data()),
               data.size());
      data = packed.substr(0, size);
    }
    return type + length(numbers.size()) + length(encoding.deflated ? 1 : 0) + length(data.size()) + data;
  }

  std::string operator()(int64_t number) const { return 'L' + raw(number); }
  std::string operator()(double number) const { return 'D' + raw(number); }
  std::string operator()(const std::string& text) const { return 'S' + length(text.size()) + text; }
  std::string operator()(const Reals& numbers) const { return array('d', numbers); }
  std::string operator()(const Floats& floats) const { return array('f', floats.numbers); }
  std::string operator()(const Integers& numbers) const {
    const bool small =
        std::all_of(numbers.begin(), numbers.end(), [](int64_t x) { return x == static_cast<int32_t>(x); });
    return small ? array('i', std::vector<int32_t>(numbers.begin(), numbers.end())) : array('l', numbers);
  }

  void write(const Entry& entry, std::string& bytes) const {
    std::string fields;
    for (const Field& field : entry.fields) fields += std::visit(*this, field);
    const size_t start = bytes.size();
    bytes += header_field(0) + header_field(entry.fields.size()) + header_field(fields.size());
    bytes += static_cast<char>(entry.name.size()) + entry.name + fields;
    for (const Entry& child : entry.children) write(child, bytes);
    if (!entry.children.empty()) bytes += terminator();
    bytes.replace(start, header_field(0).size(), header_field(bytes.size()));
  }

  Encoding encoding;
};

void add_keys(Entry& curve, const Keys& keys) {
  Integers ticks, flags;
  Floats values, data{.as_bits = true};
  for (const TestKey& key : keys) {
    ticks.push_back(to_ticks(key.seconds));
    values.numbers.push_back(key.value);
    flags.push_back(key.flags);
    const auto weights =
        static_cast<uint32_t>(std::lround(key.weight_out * 1e4) | std::lround(key.next_weight_in * 1e4) << 16);
    data.numbers.insert(data.numbers.end(), {key.slope_out, key.next_slope_in, std::bit_cast<float>(weights), 0});
  }
  curve.add("KeyTime", {ticks});
  curve.add("KeyValueFloat", {values});
  curve.add("KeyAttrFlags", {flags});
  curve.add("KeyAttrDataFloat", {data});
  curve.add("KeyAttrRefCount", {Integers(keys.size(), 1)});
}

}  // namespace

Entry& Entry::add(const std::string& child, std::vector<Field> values) {
  return children.emplace_back(Entry{child, std::move(values)});
}

Entry& Entry::set(const std::string& property, const Reals& numbers) {
  if (children.empty() || children.front().name != "Properties70") children.push_front({"Properties70"});
  std::list<Entry>& list = children.front().children;
  list.remove_if([&](const Entry& other) { return std::get<std::string>(other.fields[0]) == property; });
  list.push_back({"P", {property, "Number", "", "A"}});
  list.back().fields.insert(list.back().fields.end(), numbers.begin(), numbers.end());
  return *this;
}

Entry& FbxFile::object(const std::string& type, const std::string& name, const std::string& subtype, Id owner) {
  Entry& entry = objects_.add(type, {++last_id_, name + std::string("\0\1", 2) + type, subtype});
  if (owner >= 0) connect(entry.id(), owner);
  return entry;
}

void FbxFile::connect(Id part, Id owner, const std::string& property) {
  Entry& connection = connections_.add("C", {property.empty() ? "OO" : "OP", part, owner});
  if (!property.empty()) connection.fields.emplace_back(property);
}

Entry& FbxFile::model(const std::string& name, Id parent) { return object("Model", name, "Null", parent); }

Entry& FbxFile::mesh(const Entry& model, const Reals& points, const Integers& corners) {
  Entry& geometry = object("Geometry", "", "Mesh", model.id());
  geometry.add("Vertices", {points});
  geometry.add("PolygonVertexIndex", {corners});
  return geometry;
}

Entry& FbxFile::cluster(const Entry& skin, const Entry& bone, const Integers& points, const Reals& weights,
                        const glm::dmat4& bone_from_model) {
  Entry& cluster = object("Deformer", "", "Cluster", skin.id());
  cluster.add("Indexes", {points});
  cluster.add("Weights", {weights});
  cluster.add("Transform", {Reals(glm::value_ptr(bone_from_model), glm::value_ptr(bone_from_model) + 16)});
  connect(bone.id(), cluster.id());
  return cluster;
}

Entry& FbxFile::slider(const Entry& geometry, const std::string& name) {
  return object("Deformer", name, "BlendShapeChannel", object("Deformer", "", "BlendShape", geometry.id()).id());
}

Entry& FbxFile::shape(const Entry& slider, const std::string& name, const Integers& points, const Reals& offsets) {
  Entry& shape = object("Geometry", name, "Shape", slider.id());
  shape.add("Indexes", {points});
  shape.add("Vertices", {offsets});
  return shape;
}

Entry& FbxFile::take(const std::string& name, double start, double stop) {
  Entry& stack = object("AnimationStack", name, "", -1);
  stack.set("LocalStart", {static_cast<double>(to_ticks(start))})
      .set("LocalStop", {static_cast<double>(to_ticks(stop))});
  last_take_ = stack.id();
  return object("AnimationLayer", "Base", "", last_take_);
}

Entry& FbxFile::layer(int blend_mode, double percent) {
  return object("AnimationLayer", "", "", last_take_).set("BlendMode", {1.0 * blend_mode}).set("Weight", {percent});
}

Entry& FbxFile::animate(const Entry& layer, const Entry& target, const std::string& property,
                        const std::vector<Keys>& keys) {
  Entry* last = &object("AnimationCurveNode", "", "", layer.id());
  const Id node = last->id();
  connect(node, target.id(), property);
  for (size_t axis = 0; axis < keys.size(); ++axis) {
    if (keys[axis].empty()) continue;
    last = &object("AnimationCurve", "", "", -1);
    add_keys(*last, keys[axis]);
    connect(last->id(), node, "d|" + (keys.size() == 1 ? property : std::string(1, "XYZ"[axis])));
  }
  return *last;
}

std::string FbxFile::bytes(const Encoding& encoding) const {
  std::list<Entry> all = sections;
  all.push_front({"FBXHeaderExtension", {}, {{"FBXVersion", {int64_t{encoding.version}}}, {"Creator", {creator}}}});
  if (!author.empty()) all.front().add("SceneInfo").add("MetaData").add("Author", {author});
  all.insert(all.end(), {objects_, connections_});
  if (!encoding.binary) {
    std::string text = "; FBX project file\n";
    for (const Entry& section : all) write_text(section, text);
    return text;
  }
  const BinaryWriter writer{encoding};
  std::string bytes = std::string("Kaydara FBX Binary  \0\x1a", 22) + static_cast<char>(encoding.big_endian);
  bytes += writer.raw(encoding.version);
  for (const Entry& section : all) writer.write(section, bytes);
  return bytes + writer.terminator();
}

Imported FbxFile::read(const Encoding& encoding, const Limits& limits) const {
  Imported imported = read_fbx(bytes(encoding), limits);
  validate(imported.scene, limits, imported.warnings);
  return imported;
}

FbxFile kitchen_sink() {
  FbxFile file;
  Entry& hip =
      file.model("Hip").set("RotationPivot", {0, 1, 0}).set("PreRotation", {0, 0, 30}).set("RotationOrder", {4});
  Entry& knee = file.model("rig::Knee", hip.id()).set("Lcl Translation", {0, 2, 0}).set("InheritType", {2});
  Entry& body = file.model("Body").set("GeometricTranslation", {0, 0, 1});
  Entry& geometry = file.mesh(body, {0, 0, 0, 2, 0, 0, 1, 1, 0, 2, 2, 0, 0, 2, 0}, {0, 1, 2, 3, -5, 1, 3, -3});
  Entry& uv = geometry.add("LayerElementUV");
  uv.add("MappingInformationType", {"ByPolygonVertex"});
  uv.add("UV", {Reals{0, 0, 1, 0.25}});
  uv.add("UVIndex", {Integers{0, 1, 0, 1, 0, 1, 1, 1}});
  Entry& materials = geometry.add("LayerElementMaterial");
  materials.add("Materials", {Integers{0, 1}});
  const Entry& glass = file.object("Material", "Glass", "", body.id()).set("Opacity", {0.5});
  Entry& texture = file.object("Texture", "Tint", "", -1);
  texture.add("RelativeFilename", {"maps\\tint.png"});
  file.connect(texture.id(), glass.id(), "DiffuseColor");
  const Entry& skin = file.object("Deformer", "", "Skin", geometry.id());
  file.cluster(skin, hip, {0, 1, 2}, {1, 1, 0.5});
  file.cluster(skin, knee, {2, 3}, {0.5, 1});
  Entry& bulge = file.slider(geometry, "Bulge");
  bulge.add("FullWeights", {Reals{40, 100}});
  file.shape(bulge, "Half", {2}, {0, 0, 1});
  file.shape(bulge, "Full", {2}, {1, 0, 0});

  const Entry& base = file.take("Kick", 1, 2);
  file.animate(base, hip, "Lcl Rotation",
               {{{1, 0, kAutoClamped}, {1.5, 20, kTcb}, {2, 10}}, {{1, 0, kWeighted, 50, 0, 0.5, 0.2}, {2, 15}}, {}});
  file.animate(base, hip, "Lcl Scaling", {{{1, 1, kHold}, {1.5, 2}}, {}, {}});
  file.animate(base, bulge, "DeformPercent", {{{1, 0}, {1.6, 100}}})
      .add("Post-Extrapolation")
      .add("Type", {int64_t{'M'}});
  file.animate(file.layer(0, 50), knee, "Lcl Rotation", {{}, {}, {{1, 0}, {2, 40}}});
  return file;
}

}  // namespace cooker::fbx_test
