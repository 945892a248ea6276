#include "output/glb.hpp"

#include "output/glb_scene.hpp"

namespace cooker {

std::string to_glb(const Scene& scene, const std::optional<GlbMark>& mark) {
  Warnings of_no_interest;
  GlbDocument document = to_document(scene, nullptr, of_no_interest);
  return mark ? to_marked_glb(std::move(document), *mark) : pack_glb(document);
}

}  // namespace cooker
