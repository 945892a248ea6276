// FBX's models, and how each one's transform comes out as a glTF node's translation, rotation and scale.
#pragma once

#include <array>
#include <vector>

#include "import/fbx/resample.hpp"
#include "scene/scene.hpp"

namespace cooker::fbx {

/// What a model takes of its parent's scale. Its position is scaled in every mode.
enum class Inherit : uint8_t {
  kAll,        ///< RSrs: matrices are multiplied, as in glTF.
  kAlongAxes,  ///< RrSs: the parent's scale acts along the model's own axes, so nothing shears.
  kNothing,    ///< Rrs: Maya's segment scale compensation.
};

/// How the node hangs on its parent, so that glTF's one rule gives the model's mode.
enum class Link : uint8_t {
  kDirect,
  kDivided,  ///< Its own scale is divided by its parent's, which is uniform.
  kUndone,   ///< A node between them undoes the parent's scale, which is not uniform.
  kTwin,     ///< It hangs on an unscaled twin of the parent, whose scale comes too near zero to be undone.
};

struct Model {
  const Object* object = nullptr;
  uint32_t parent = kNone;  ///< Comes before it.
  std::array<glm::dvec3, kSlotCount> rest{};
  EulerOrder order = kXyz;
  bool has_joint_orientation = false;  ///< Whether its pre- and post-rotation count.
  Inherit inherit = Inherit::kAll;
  uint32_t scale_source = kNone;  ///< The model whose scale it takes along its own axes.
  Link link = Link::kDirect;
  uint64_t cost = 0;  ///< In numbers, of going through the scales above it once, where its link needs them.

  const glm::dvec3& at_rest(Slot slot) const { return rest[static_cast<size_t>(slot)]; }
};

/// The root and then every model, level by level. Their links are all direct.
std::vector<Model> read_models(const Document& document, Budget& budget);

/// What a node of the scene stands for.
struct NodeRole {
  enum class Kind : uint8_t {
    kModel,
    kUndoScale,  ///< The node above a model whose link is kUndone.
    kTwin,       ///< The model without its scale.
  };
  uint32_t model = 0;
  Kind kind = Kind::kModel;
};

/// The node's translation, rotation or scale, as a channel lists its numbers.
std::vector<Fit> play_node(const std::vector<Model>& models, NodeRole role, Property property, Player& player);

/// The three numbers of one of the model's own properties, as the file gives them. It refers to the model.
Signal slot_signal(const Model& model, Slot slot);

/// model_from_geometry, which moves a model's own vertices and not its children.
glm::dmat4 geometric_transform(const Model& model);

}  // namespace cooker::fbx
