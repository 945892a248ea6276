#include "import/gltf/draco.hpp"

#include <draco/compression/decode.h>

#include "import/gltf/accessors.hpp"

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

bool pack_as(int component_type, const draco::PointAttribute& attribute, size_t count, std::string& bytes) {
  switch (component_type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
      return pack<int8_t>(attribute, count, bytes);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
      return pack<uint8_t>(attribute, count, bytes);
    case TINYGLTF_COMPONENT_TYPE_SHORT:
      return pack<int16_t>(attribute, count, bytes);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
      return pack<uint16_t>(attribute, count, bytes);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
      return pack<uint32_t>(attribute, count, bytes);
    default:
      return pack<float>(attribute, count, bytes);
  }
}

}  // namespace

DracoGeometry decode_draco(const Document& document, const std::string& place, const tinygltf::Primitive& primitive,
                           const Json& compression) {
  const std::string_view bytes = document.buffers.view(compression["bufferView"].get<size_t>());
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  auto result = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!result.ok())
    fail("{}: its Draco data is truncated or damaged: {}", place, printable(result.status().error_msg_string()));
  const std::unique_ptr<draco::Mesh> mesh = std::move(result).value();
  document.buffers.spend(place, uint64_t{3} * mesh->num_faces());

  DracoGeometry geometry;
  for (draco::FaceIndex face(0); face < mesh->num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh->face(face)) geometry.triangles.push_back(point.value());
  }
  for (const auto& [name, index] : primitive.attributes) {
    const Json& id = member(compression["attributes"], name.c_str());
    if (id.is_null()) continue;
    const tinygltf::Accessor& accessor = document.model.accessors[static_cast<size_t>(index)];
    const draco::PointAttribute* attribute = mesh->GetAttributeByUniqueId(id.get<uint32_t>());
    if (attribute == nullptr || attribute->num_components() != width_of(accessor) ||
        accessor.count != mesh->num_points() ||
        !pack_as(accessor.componentType, *attribute, accessor.count, geometry.attributes[name])) {
      fail("{}: the Draco data for {} does not fit accessor {}", place, printable(name), index);
    }
  }
  return geometry;
}

}  // namespace cooker::gltf
