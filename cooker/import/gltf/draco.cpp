#include "import/gltf/draco.hpp"

#include <draco/compression/decode.h>

namespace cooker::gltf {
namespace {

template <typename T>
bool pack(const draco::PointAttribute& attribute, size_t count, std::string& bytes) {
  T element[16];
  const size_t size = attribute.num_components() * sizeof(T);
  for (uint32_t point = 0; point < count; ++point) {
    const draco::AttributeValueIndex value = attribute.mapped_index(draco::PointIndex(point));
    if (value.value() >= attribute.size() || !attribute.ConvertValue(value, element)) return false;
    bytes.append(reinterpret_cast<const char*>(element), size);
  }
  return true;
}

}  // namespace

DracoMesh::DracoMesh(const Document& document, std::string place, const Value& compression)
    : document_(document), place_(std::move(place)), ids_(compression.required("attributes")) {
  const std::string_view bytes = document.buffers.view(compression.required("bufferView")).bytes;
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  auto result = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!result.ok())
    fail("{}: its Draco data is truncated or damaged: {}", place_, printable(result.status().error_msg_string()));
  mesh_ = std::move(result).value();
  check_limit(place_, mesh_->num_points(), document.limits.vertices, "vertices");
  document.buffers.spend(place_, uint64_t{3} * mesh_->num_faces());
}

DracoMesh::~DracoMesh() = default;

std::vector<uint32_t> DracoMesh::triangles() const {
  std::vector<uint32_t> indices;
  for (draco::FaceIndex face(0); face < mesh_->num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh_->face(face)) indices.push_back(point.value());
  }
  return indices;
}

void DracoMesh::supply(std::string_view attribute_name, Accessor& accessor) const {
  const Value id = ids_[attribute_name];
  if (!id) return;
  accessor.count = mesh_->num_points();
  document_.buffers.spend(place_, uint64_t{accessor.count} * accessor.width);
  const draco::PointAttribute* attribute = mesh_->GetAttributeByUniqueId(id.whole());
  std::string& bytes = accessor.decoded.emplace();
  const auto pack_as = [&](auto zero) { return pack<decltype(zero)>(*attribute, accessor.count, bytes); };
  if (attribute == nullptr || attribute->num_components() != accessor.width ||
      !with_type_of(accessor.component, pack_as)) {
    fail("{}: the Draco data for {} does not fit accessor {}", place_, printable(attribute_name), accessor.index);
  }
}

}  // namespace cooker::gltf
