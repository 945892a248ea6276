#include <algorithm>

#include "import/assimp/collada_document.hpp"

namespace cooker::assimp {
namespace {

std::vector<glm::vec3> positions_of(const ColladaDocument& document, pugi::xml_node geometry) {
  const ColladaNumbers numbers = numbers_of(document.input(geometry.child("mesh").child("vertices"), "POSITION"));
  if (numbers.width < 3) fail("geometry {}: it has no positions", in_quotes(geometry.attribute("id").value()));
  std::vector<glm::vec3> positions(numbers.count());
  for (size_t i = 0; i < positions.size(); ++i) {
    const float* xyz = &numbers.values[i * numbers.width];
    positions[i] = {xyz[0], xyz[1], xyz[2]};
  }
  return positions;
}

// Replaces the geometry's tangents, which nothing here uses, with (the position's number, 0, 0).
void number_positions(ColladaDocument& document, pugi::xml_node geometry, size_t count) {
  pugi::xml_node mesh = geometry.child("mesh");
  for (const pugi::xpath_node& input :
       mesh.select_nodes("*/input[contains(@semantic, 'TANGENT') or contains(@semantic, 'BINORMAL')]")) {
    // Among a face's inputs it also holds a place in the list of indices, so there it stays, as a set of texture
    // coordinates beyond those that Assimp keeps.
    constexpr int kIgnoredSet = 99;
    pugi::xml_node element = input.node();
    if (element.attribute("offset")) {
      element.attribute("semantic") = "TEXCOORD";
      element.remove_attribute("set");
      element.append_attribute("set") = kIgnoredSet;
    } else {
      document.set_aside(element);
    }
  }
  const std::string id = std::string(geometry.attribute("id").value()) + "-boundsmith-numbers";
  std::string numbers;
  for (size_t i = 0; i < count; ++i) numbers += fmt::format("{} 0 0 ", i);
  pugi::xml_node source = mesh.prepend_child("source");
  source.append_attribute("id") = id.c_str();
  pugi::xml_node array = source.append_child("float_array");
  array.append_attribute("id") = (id + "-array").c_str();
  array.append_attribute("count") = 3 * count;
  array.text() = numbers.c_str();
  pugi::xml_node accessor = source.append_child("technique_common").append_child("accessor");
  accessor.append_attribute("source") = ("#" + id + "-array").c_str();
  accessor.append_attribute("count") = count;
  accessor.append_attribute("stride") = 3;
  for (const char* axis : {"X", "Y", "Z"}) {
    pugi::xml_node param = accessor.append_child("param");
    param.append_attribute("name") = axis;
    param.append_attribute("type") = "float";
  }
  for (const char* semantic : {"TANGENT", "BINORMAL"}) {  // Assimp wants both or neither.
    pugi::xml_node input = mesh.child("vertices").append_child("input");
    input.append_attribute("semantic") = semantic;
    input.append_attribute("source") = ("#" + id).c_str();
  }
}

ColladaMorph read_morph(const ColladaDocument& document, const std::string& place, pugi::xml_node element,
                        const std::vector<glm::vec3>& base, const Limits& limits) {
  constexpr uint64_t kExactInFloat = 1 << 24;
  check_limit(place, base.size(), kExactInFloat, "morphed positions");
  const std::vector<std::string_view> targets = names_of(document.input(element.child("targets"), "MORPH_TARGET"));
  check_limit(place, uint64_t{3} * base.size() * targets.size(), limits.numbers, "numbers in all");
  ColladaMorph morph{.rest_weights = numbers_of(document.input(element.child("targets"), "MORPH_WEIGHT")).values};
  if (morph.rest_weights.size() != targets.size())
    fail("{}: it has {} weights for {} morph targets", place, morph.rest_weights.size(), targets.size());
  // A RELATIVE target holds offsets, and a NORMALIZED one a whole shape.
  const bool relative = std::string_view(element.attribute("method").value()) == "RELATIVE";
  for (const std::string_view target : targets) {
    const pugi::xml_node geometry = document.find("geometry", target);
    if (!geometry) fail("{}: its morph target {} is not a geometry of this file", place, in_quotes(target));
    morph.names.push_back(valid_utf8(geometry.attribute("name").as_string(std::string(target).c_str())));
    std::vector<glm::vec3>& offsets = morph.offsets.emplace_back(positions_of(document, geometry));
    if (offsets.size() != base.size())
      fail("{}: its morph target {} has {} of {} positions", place, in_quotes(target), offsets.size(), base.size());
    for (size_t i = 0; i < base.size() && !relative; ++i) offsets[i] -= base[i];
  }
  return morph;
}

// `geometry_of` goes from a morph controller's URL to its geometry's.
void bypass_controllers(ColladaDocument& document, const std::map<std::string, std::string>& geometry_of) {
  if (geometry_of.empty()) return;
  for (const pugi::xpath_node& found : document.root().select_nodes(".//instance_controller | .//skin")) {
    pugi::xml_node user = found.node();
    const bool skin = std::string_view(user.name()) == "skin";
    pugi::xml_attribute url = user.attribute(skin ? "source" : "url");
    const auto geometry = geometry_of.find(url.value());
    if (geometry == geometry_of.end()) continue;
    url = geometry->second.c_str();
    if (!skin) user.set_name("instance_geometry");
  }
}

}  // namespace

WeightTargets extract_morphs(ColladaDocument& document, const Limits& limits,
                             std::map<std::string, ColladaMorph>& morphs, Warnings& warnings) {
  WeightTargets weights;
  std::map<std::string, std::string> geometry_of;
  Occurrences left_out;
  for (const pugi::xml_node controller : document.all("library_controllers", "controller")) {
    const pugi::xml_node element = controller.child("morph");
    if (!element) continue;
    const std::string id = controller.attribute("id").value(), place = "controller " + in_quotes(id);
    const pugi::xml_node geometry = document.find("geometry", element.attribute("source").value());
    if (!geometry) fail("{}: what it morphs is not a geometry of this file", place);
    const std::string geometry_id = geometry.attribute("id").value();
    geometry_of["#" + id] = "#" + geometry_id;
    document.set_aside(controller);
    if (morphs.contains(geometry_id)) {
      left_out.add(place);
      continue;
    }
    const std::vector<glm::vec3> base = positions_of(document, geometry);
    ColladaMorph* morph = &(morphs[geometry_id] = read_morph(document, place, element, base, limits));
    number_positions(document, geometry, base.size());

    // Exporters address a weight by the controller, by the source or its array, or (Blender) by the target's geometry.
    const pugi::xml_node source = document.input(element.child("targets"), "MORPH_WEIGHT");
    for (const pugi::xml_node named : {controller, source, source.child("float_array")})
      weights.emplace(named.attribute("id").value(), WeightTarget{morph, 0});
    size_t index = 0;
    for (const std::string_view target : names_of(document.input(element.child("targets"), "MORPH_TARGET")))
      weights.emplace(target, WeightTarget{morph, index++});
  }
  weights.erase("");
  bypass_controllers(document, geometry_of);
  if (left_out) {
    warnings.push_back(left_out.text() +
                       ": an earlier one morphs the same geometry, and was used in its place; export glTF instead");
  }
  return weights;
}

}  // namespace cooker::assimp
