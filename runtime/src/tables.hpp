// The tables of schemas/bounds.fbs, by field id. Reading them without generated code lets the runtime build against
// any recent FlatBuffers, with no flatc. The tests load files written through the generated code, so a wrong id shows.
#pragma once

#include <bit>
#include <span>
#include <string_view>

#include <flatbuffers/flatbuffers.h>

#include <boundsmith/asset.hpp>

namespace boundsmith::detail {

// The schema's structs that only the runtime reads.

struct LiveBatch {
  static constexpr uint32_t kMostJoints = 128, kMostLinks = 192;
  uint32_t meshlet_end = 0, joint_end = 0, link_end = 0;
};

struct UnmorphedJoint {
  Box box;
  uint32_t first_morph, morph_count;
};

struct JointMorph {
  Box offsets, shape;
  uint32_t target;
};

struct UnmorphedMeshlet {
  float radius;
  uint32_t first_morph, morph_count;
};

struct MeshletMorph {
  Sphere offsets;
  float twist;
  uint32_t target;
};

static_assert(sizeof(LiveMeshlet) == 64 && sizeof(LiveTerm) == 88 && sizeof(LiveLink) == 8 && sizeof(LiveJoint) == 52);
static_assert(std::endian::native == std::endian::little, "arrays are used in place");
static_assert(sizeof(Box) == 24 && sizeof(Sphere) == 16 && sizeof(Affine) == 48 && sizeof(JointBox) == 32 &&
              sizeof(Meshlet) == 32 && sizeof(MeshletRange) == 16 && sizeof(MeshletBound) == 4 &&
              sizeof(Influence) == 24);

// clang-format off
namespace asset_field { enum { kVersion, kClips, kSkins, kMeshes, kInstances, kSettings, kProvenance, kBlends }; }
namespace skin_field { enum { kName, kJointNames, kInverseBinds, kSceneFromSkeleton }; }
namespace clip_field { enum { kName, kSourceClip, kStartTime, kEndTime, kSliceStarts, kFirstSliceRow, kAlias }; }
namespace blend_field { enum { kName, kClips }; }
namespace instance_field { enum { kName, kSourceNode, kMesh, kSceneFromNode, kBoxes, kBlendBoxes }; }
namespace mesh_field {
enum { kName, kSourceMesh, kSourcePrimitive, kSkin, kFlags, kVertexCount, kFingerprint, kBindBox, kBindSphere,
       kJointBoxes, kMeshlets, kMeshletRanges, kMeshletVertices, kMeshletTriangles, kMeshletBounds, kAnyPoseBounds,
       kInfluenceStarts, kInfluences, kBothTestsCount, kFrustumOnlyCount, kLiveMeshlets, kLiveTerms, kLiveLinks,
       kLiveJoints, kLiveBatches, kMorphLimits, kUnmorphedJoints, kJointMorphs, kUnmorphedMeshlets, kMeshletMorphs };
}
namespace settings_field {
enum { kMethod, kMaxInfluences, kPositionMargin, kAngleMargin, kMorphWeightMin, kMorphWeightMax, kClassRadiusFactor,
       kClassConeDegrees, kMaxVertices, kMaxTriangles, kPadding };
}
// clang-format on

using flatbuffers::Table;
template <typename T>
using Pointers = flatbuffers::Vector<flatbuffers::Offset<T>>;

constexpr flatbuffers::voffset_t slot(int id) { return static_cast<flatbuffers::voffset_t>(4 + 2 * id); }

// Each reader takes a null table, and then gives what an absent field would.

template <typename T>
const T* pointer_field(const Table* table, int id) {
  return table == nullptr ? nullptr : table->GetPointer<const T*>(slot(id));
}

template <typename T>
T value_field(const Table* table, int id, const T& absent = {}) {
  const T* value = table == nullptr ? nullptr : table->GetStruct<const T*>(slot(id));
  return value == nullptr ? absent : *value;
}

template <typename T>
std::span<const T> array_field(const Table* table, int id) {
  const auto* vector = pointer_field<flatbuffers::Vector<uint8_t>>(table, id);
  if (vector == nullptr) return {};
  return {reinterpret_cast<const T*>(vector->Data()), vector->size()};
}

template <typename T>
std::span<const T> array_field(const Mesh& mesh, int id) {
  return array_field<T>(static_cast<const Table*>(mesh.table), id);
}

inline std::string_view to_view(const flatbuffers::String* text) {
  return text == nullptr ? "" : std::string_view(text->c_str(), text->size());
}

/// Every table with a name has it in field 0.
inline std::string_view name_field(const Table* table) { return to_view(pointer_field<flatbuffers::String>(table, 0)); }

inline uint32_t list_size(const Table* table, int id) {
  return static_cast<uint32_t>(array_field<uint32_t>(table, id).size());
}

template <typename T = Table>
const T* list_item(const Table* table, int id, uint32_t index) {
  const auto* list = pointer_field<Pointers<T>>(table, id);
  return list == nullptr || index >= list->size() ? nullptr : list->Get(index);
}

}  // namespace boundsmith::detail
