#include <cctype>

#include <nlohmann/json.hpp>

#include "output/report.hpp"

namespace cooker {
namespace {

using Json = nlohmann::ordered_json;

Json asset_json(const AssetReport& asset) {
  const AssetTimes& t = asset.times;
  Json json = {
      {"input", asset.input},
      {"output", asset.output},
      {"status", kStatusKeys[static_cast<size_t>(asset.status)]},
      {"from_cache", asset.from_cache},
      {"message", asset.message.empty() ? Json() : Json(asset.message)},
      {"warnings", asset.warnings},
      {"counts", nullptr},
      {"classes", nullptr},
      {"any_pose", nullptr},
      {"backface_yield", nullptr},
      {"seconds",
       {{"import", t.import}, {"meshlets", t.meshlets}, {"bounds", t.bounds}, {"write", t.write}, {"total", t.total}}}};
  if (const std::optional<Summary>& s = asset.summary) {
    json["counts"] = {{"meshes", s->meshes},       {"instances", s->instances}, {"joints", s->joints},
                      {"clips", s->clips},         {"slices", s->slices},       {"vertices", s->vertices},
                      {"triangles", s->triangles}, {"meshlets", s->meshlets}};
    json["classes"] = {{"both_tests", s->both_tests}, {"frustum_only", s->frustum_only}, {"neither", s->neither}};
    json["any_pose"] = {{"backface_yield", s->any_pose.backface_yield}, {"radius_factor", s->any_pose.radius_factor}};
    json["backface_yield"] = s->backface_yield;
  }
  return json;
}

}  // namespace

std::string json_report(std::span<const AssetReport> assets, std::string_view tool_version, double seconds) {
  Json report = {
      {"tool_version", tool_version}, {"seconds", seconds}, {"totals", Json::object()}, {"assets", Json::array()}};
  const StatusCounts counts = count_statuses(assets);
  for (size_t i = 0; i < counts.size(); ++i) report["totals"][kStatusKeys[i]] = counts[i];
  for (const AssetReport& asset : assets) report["assets"].push_back(asset_json(asset));
  return report.dump(2, ' ', true, Json::error_handler_t::replace) + '\n';
}

bool starts_like_json_report(std::string_view start) {
  std::string text(start);
  std::erase_if(text, [](unsigned char c) { return std::isspace(c) != 0; });  // Git may have changed the line ends.
  return text.starts_with(R"({"tool_version":")") && text.find(R"(","seconds":)") != text.npos &&
         text.find(R"(,"totals":{"cooked":)") != text.npos;
}

}  // namespace cooker
