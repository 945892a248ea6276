#include "import/assimp/collada_document.hpp"

#include <algorithm>
#include <locale>
#include <sstream>

#include "import/assimp/plain_text.hpp"

namespace cooker::assimp {
namespace {

// In document order, without recursion.
pugi::xml_node following(pugi::xml_node node) {
  if (node.first_child()) return node.first_child();
  while (node && !node.next_sibling()) node = node.parent();
  return node.next_sibling();
}

}  // namespace

ColladaDocument::ColladaDocument(std::string_view text) {
  // Assimp takes white space at the start of an element's text for a number.
  const pugi::xml_parse_result result =
      xml_.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_trim_pcdata);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    const std::string_view before = text.substr(0, static_cast<size_t>(result.offset));
    fail("line {}: the XML is invalid or truncated: {}", std::count(before.begin(), before.end(), '\n') + 1,
         result.description());
  }
  if (!root()) fail("it has no <COLLADA> element");
  for (pugi::xml_node node = root(); node; node = following(node)) {
    if (const pugi::xml_attribute id = node.attribute("id")) by_id_.emplace(id.value(), node);
    // Assimp reads only the first run of an element's text, and a comment splits it.
    while (node.type() == pugi::node_pcdata && node.next_sibling().type() == pugi::node_pcdata) {
      node.set_value((std::string(node.value()) + ' ' + node.next_sibling().value()).c_str());
      node.parent().remove_child(node.next_sibling());
    }
  }
  aside_ = xml_.append_child("aside");
}

pugi::xml_node ColladaDocument::find(std::string_view name, std::string_view url) const {
  const auto [first, last] = by_id_.equal_range(std::string(url.substr(url.starts_with('#') ? 1 : 0)));
  const auto found = std::find_if(first, last, [&](const auto& entry) { return name == entry.second.name(); });
  return found == last ? pugi::xml_node() : found->second;
}

pugi::xml_node ColladaDocument::input(pugi::xml_node parent, const char* semantic) const {
  const pugi::xml_node element = parent.find_child_by_attribute("input", "semantic", semantic);
  return element ? find("source", element.attribute("source").value()) : element;
}

std::vector<pugi::xml_node> ColladaDocument::all(const char* library, const char* name) const {
  std::vector<pugi::xml_node> elements;
  for (const pugi::xml_node parent : root().children(library)) {
    for (const pugi::xml_node element : parent.children(name)) elements.push_back(element);
  }
  return elements;
}

std::string ColladaDocument::print() {
  std::ostringstream text;
  root().print(text, "", pugi::format_raw, pugi::encoding_utf8);
  return text.str();
}

ColladaNumbers numbers_of(pugi::xml_node source) {
  if (!source) return {};
  const std::string place = "source " + in_quotes(source.attribute("id").value());
  std::istringstream text(source.child_value("float_array"));
  text.imbue(std::locale::classic());
  std::vector<float> all;
  for (double number = 0; text >> number;) all.push_back(static_cast<float>(std::clamp(number, -1e30, 1e30)));
  if (!text.eof()) fail("{}: value {} is not a number", place, all.size());

  const pugi::xml_node accessor = source.child("technique_common").child("accessor");
  const size_t width = std::max(accessor.attribute("stride").as_uint(1), 1U);
  const uint64_t offset = accessor.attribute("offset").as_uint();
  const uint64_t size = accessor ? uint64_t{accessor.attribute("count").as_uint()} * width : all.size();
  if (offset + size > all.size()) fail("{}: it has {} of its {} numbers", place, all.size(), offset + size);
  return {{all.data() + offset, all.data() + offset + size}, width};
}

std::vector<std::string_view> names_of(pugi::xml_node source) {
  std::string_view text = source.child_value(source.child("Name_array") ? "Name_array" : "IDREF_array");
  std::vector<std::string_view> names;
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) names.push_back(word);
  return names;
}

PreparedCollada prepare_collada(std::string_view text, const Limits& limits, Warnings& warnings) {
  ColladaDocument document(text);
  PreparedCollada prepared;
  for (const pugi::xml_node controller : document.all("library_controllers", "controller")) {
    pugi::xml_node skin = controller.child("skin");
    if (skin && !skin.child("bind_shape_matrix"))  // It defaults to the identity, and in Assimp to zero.
      skin.prepend_child("bind_shape_matrix").text() = "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1";
  }
  const WeightTargets weights = extract_morphs(document, limits, prepared.morphs, warnings);
  prepared.clip_names = regroup_animations(document, weights, warnings);
  prepared.text = document.print();
  return prepared;
}

}  // namespace cooker::assimp
