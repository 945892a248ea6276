// The steps from a Document to a Scene, and what they share.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "import/fbx/models.hpp"
#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker::fbx {

/// One BlendShapeChannel: a slider that drives a run of morph targets.
struct ShapeSlider {
  const Object* channel = nullptr;
  double rest_percent = 0;
  std::vector<double> full_percents;  ///< Per target, where the slider gives all of it and none of the others.
};

struct Conversion {
  const Document& document;
  Budget& budget;
  Scene& scene;
  std::vector<Take> takes;
  std::vector<Model> models;                      ///< Model i is node i of the scene.
  std::vector<uint32_t> model_of_object;          ///< By an object's index, or kNone.
  std::vector<NodeRole> roles;                    ///< Per node, up to those that meshes add, which never move.
  std::vector<std::vector<ShapeSlider>> sliders;  ///< Per mesh.
  Warnings warnings;
  std::set<std::string> warned_of;

  /// Warns of the first place that has this kind of loss, so that a file gets each warning once.
  void warn(const std::string& kind, std::string warning) {
    if (warned_of.insert(kind).second) warnings.push_back(std::move(warning));
  }
};

void convert_nodes(Conversion& conversion);
void convert_meshes(Conversion& conversion);
void convert_clips(Conversion& conversion);

/// Warns of what moves geometry in the authoring tool, and has no place in a Scene.
void warn_of_losses(Conversion& conversion);

/// Warns of constraints, character rigs, look-at targets and limits that would move a vertex.
void warn_of_rigging(Conversion& conversion);

}  // namespace cooker::fbx
