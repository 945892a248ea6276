// A .bounds file, read in place. schemas/bounds.fbs states what each number promises.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <boundsmith/geometry.hpp>
#include <boundsmith/live.hpp>

namespace boundsmith {

/// The newest format that this runtime reads.
inline constexpr uint32_t kFormatVersion = 1;

/// What a look-up returns for an unknown name, and the skin of an unskinned mesh.
inline constexpr uint32_t kNotFound = UINT32_MAX;

enum class Error : uint32_t {
  kNone = 0,
  kMisaligned = 1,          ///< The buffer does not start on a multiple of 8.
  kNotABoundsFile = 2,      ///< It is too short, or lacks the file identifier.
  kUnsupportedVersion = 3,  ///< It needs a newer runtime.
  kDamaged = 4,             ///< An offset or a length leads outside the buffer.
  kInconsistent = 5,        ///< An index, a range, a size or a sign does not fit the rest.
};

/// The error as a phrase in English.
BOUNDSMITH_API const char* describe(Error error);

/// Says which poses a query must hold for. `Asset::row` gives the row of one clip or of one moment in it.
enum class Row : uint32_t {
  kAllClips = 0,  ///< The rest pose or any one cooked clip, but not a blend of them.
  /// Any blend of the cooked clips and the rest pose. Like every blend's row it has a box, and for meshlets means
  /// kAnyPose. A file of release 1.0 lacks it.
  kAnyBlend = 0x80000000,
  kAnyPose = UINT32_MAX,  ///< Any palette: blends, IK, ragdolls. A row that the asset lacks counts as this one.
};

/// An affine transform as four columns, laid out as glm::mat4x3.
struct Affine {
  Vec3 x, y, z, origin;
};

BOUNDSMITH_API Mat4 to_mat4(const Affine& affine);

/// A mesh-space box around the vertices that one joint moves.
struct JointBox {
  Vec3 center;
  uint32_t joint = 0;
  Vec3 half_size;
  uint32_t reserved = 0;
};

struct Meshlet {
  Vec3 center;  ///< Of the reference sphere, in mesh space.
  float radius = 0;
  Vec3 cone_axis;
  uint32_t joint = 0;  ///< The principal joint.
};

/// A meshlet's part of `Mesh::meshlet_vertices` and of `Mesh::meshlet_triangles`.
struct MeshletRange {
  uint32_t first_vertex = 0, vertex_count = 0, first_triangle = 0, triangle_count = 0;
};

/// One meshlet during one row, quantised.
struct MeshletBound {
  uint16_t radius_factor = 0, cone_sine = 0;
};

/// What the reference radius is multiplied by: at least 1, and infinite if the meshlet is unbounded.
BOUNDSMITH_API float radius_factor(MeshletBound bound);

/// The sine of the cone's half angle: 1 if there is no cone.
BOUNDSMITH_API float cone_sine(MeshletBound bound);

/// A joint other than the principal one, and a mesh-space sphere around the meshlet's vertices that it moves.
struct Influence {
  Vec3 center;
  float radius = 0;
  uint32_t joint = 0;
  float max_weight = 0;
};

// Bits of `Mesh::flags`.
inline constexpr uint32_t kDoubleSided = 1;
inline constexpr uint32_t kTransparent = 2;
inline constexpr uint32_t kAlphaMasked = 4;
inline constexpr uint32_t kTransmissive = 8;

/// One source primitive under one skin. Queries trust these views, so pass them on as `Asset::mesh` gave them.
struct Mesh {
  std::string_view name;
  uint32_t source_mesh = 0, source_primitive = 0;
  uint32_t skin = kNotFound;
  uint32_t flags = 0;         ///< Clear kDoubleSided here if you cull the mesh's back faces all the same.
  uint32_t vertex_count = 0;  ///< Of the source primitive.
  uint64_t fingerprint = 0;   ///< Compare with `boundsmith::fingerprint` of the geometry that you draw.
  Box bind_box;               ///< In mesh space, at any morph weights in range.
  Sphere bind_sphere;
  std::span<const JointBox> joint_boxes;  ///< By increasing joint.

  std::span<const Meshlet> meshlets;
  std::span<const MeshletRange> meshlet_ranges;
  std::span<const uint32_t> meshlet_vertices;     ///< Indices of the source's own vertices.
  std::span<const uint32_t> meshlet_triangles;    ///< a | b << 8 | c << 16, into the meshlet's vertices.
  std::span<const MeshletBound> meshlet_bounds;   ///< Row after row; see `meshlet_bounds()`.
  std::span<const MeshletBound> any_pose_bounds;  ///< Valid only together with the influences.
  std::span<const uint32_t> influence_starts;     ///< Where each meshlet's influences start, then where the last end.
  std::span<const Influence> influences;

  uint32_t both_tests_count = 0;    ///< The first meshlets are worth both the frustum test and the cone test.
  uint32_t frustum_only_count = 0;  ///< The next are worth the frustum test. The rest are worth neither.

  /// One per meshlet, for `Row::kAnyPose`. Where there are none, as in a file of release 1.0, the looser
  /// `any_pose_bounds` and influences are used.
  std::span<const LiveMeshlet> live_meshlets;
  std::span<const LiveTerm> live_terms;
  std::span<const LiveLink> live_links;
  std::span<const LiveJoint> live_joints;

  uint32_t morph_target_count = 0;  ///< How many weights `Palette::morph_weights` must have to be used.
  const void* table = nullptr;      ///< For the runtime's own use.
};

/// One bound per meshlet, or nothing for `Row::kAnyPose`.
BOUNDSMITH_API std::span<const MeshletBound> meshlet_bounds(const Mesh& mesh, Row row);

/// One mesh on one node of the source.
struct Instance {
  std::string_view name;  ///< The node's.
  uint32_t source_node = 0, mesh = 0;
  Mat4 scene_from_node;              ///< At rest. A skinned mesh ignores it, and a GPU-instanced copy adds its own.
  std::span<const Box> boxes;        ///< One per row, around all of the node's copies; see `clip_box()`.
  std::span<const Box> blend_boxes;  ///< The same for `Row::kAnyBlend`, and then for each blend.
};

struct Clip {
  std::string_view name;
  uint32_t source_clip = 0;             ///< Its index before any clips were left out.
  float start_time = 0, end_time = 0;   ///< Seconds.
  std::span<const float> slice_starts;  ///< Empty unless it was cooked with --intervals.
  /// The name of the animation file that it came from, without the extension, or for a COLLADA model's own clip the
  /// name that release 1.0 gave it. Often empty.
  std::string_view alias;
};

/// A set of clips that was named with --blend. Its row holds for any blend of them.
struct Blend {
  std::string_view name;
  std::span<const uint32_t> clips;
};

struct Skin {
  std::string_view name;
  std::span<const Affine> inverse_binds;  ///< One per joint, in palette order.
  /// The rest transform of the nodes above the skeleton, which scene-space boxes include. An engine that drops those
  /// nodes moves the boxes by its inverse. The identity in a file of release 1.0.
  Mat4 scene_from_skeleton;
};

enum class Method : uint8_t { kChord = 0, kPaper = 1 };

/// The cooker's settings that decide what the bounds hold for.
struct CookSettings {
  Method method = Method::kChord;
  uint32_t max_influences = 0;  ///< Zero: no limit.
  float position_margin = 0, angle_margin_degrees = 0;
  float morph_weight_min = 0, morph_weight_max = 0;
  float class_radius_factor = 0, class_cone_degrees = 0;
  uint32_t max_vertices = 0, max_triangles = 0;  ///< In a meshlet.
  float padding = 0;
};

/// A view of a validated buffer, which must outlive it and stay unchanged. An index out of range gives an empty result.
class BOUNDSMITH_API Asset {
 public:
  /// Checks, once, that no query can read out of bounds. It reads no checksum. After an error the asset is empty.
  [[nodiscard]] Error load(std::span<const std::byte> bytes);

  uint32_t format_version() const;
  CookSettings settings() const;

  uint32_t mesh_count() const;
  uint32_t instance_count() const;
  uint32_t clip_count() const;
  uint32_t skin_count() const;
  uint32_t blend_count() const;

  Mesh mesh(uint32_t index) const;
  Instance instance(uint32_t index) const;
  Clip clip(uint32_t index) const;
  Skin skin(uint32_t index) const;
  Blend blend(uint32_t index) const;
  std::string_view joint_name(uint32_t skin, uint32_t joint) const;

  // Each gives the first with that name, or kNotFound. The primitives of a mesh share its name: continue from `first`.
  uint32_t find_mesh(std::string_view name, uint32_t first = 0) const;
  uint32_t find_instance(std::string_view name, uint32_t first = 0) const;
  uint32_t find_clip(std::string_view name) const;  ///< By its name or, failing that, by its alias.
  uint32_t find_blend(std::string_view name) const;
  uint32_t find_joint(uint32_t skin, std::string_view name) const;

  /// The row that holds for the whole clip.
  Row row(uint32_t clip) const;
  /// The tightest row that holds at the time at which the engine samples the clip: after any looping or clamping.
  Row row(uint32_t clip, float seconds) const;
  /// The row that holds for any blend of the clips of this set.
  Row blend_row(uint32_t blend) const;

 private:
  const void* root_ = nullptr;
};

/// Identifies a primitive's geometry. `indices` is a list of triangles, lines or points, not a strip.
BOUNDSMITH_API uint64_t fingerprint(std::span<const Vec3> positions, std::span<const uint32_t> indices);

}  // namespace boundsmith
