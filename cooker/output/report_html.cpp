#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/report.hpp"
#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

constexpr std::string_view kHead = R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Boundsmith report</title>
<style>
:root { color-scheme: light dark; --line: #8884; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; }
h1 { margin-bottom: 0; } h3 { font-size: 1em; margin: .8em 0 .3em; }
details { border: 1px solid var(--line); border-radius: 6px; margin: .6rem 0; padding: .6rem 1rem; }
summary { cursor: pointer; font-weight: 600; } summary, p, td { overflow-wrap: anywhere; }
.status { display: inline-block; min-width: 6em; margin-right: .7em; border-radius: 4px; text-align: center;
          color: #fff; background: #667085; }
.cooked, .up_to_date { background: #26794a; } .failed { background: #c0362c; } .stale { background: #9a6700; }
.note { opacity: .75; font-weight: 400; }
.warning, .message { border-left: 3px solid #d49b00; padding-left: .7em; } .message { border-color: #667085; }
.panels { display: grid; grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr)); gap: 0 2rem; }
table { width: 100%; border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums; }
th { font-weight: 400; opacity: .75; text-align: left; } td, th { padding: .05em .3em .05em 0; }
.number { text-align: right; white-space: nowrap; } .bin { white-space: nowrap; } .track { width: 55%; }
.bar { height: .9em; background: #3b7dd8; } tr:last-child .bar { background: #d9793b; }
</style>
<h1>Boundsmith report</h1>
)";

constexpr std::string_view kLegend =
    R"(<p class="note">A meshlet's <b>radius factor</b> is how far animation stretches its
sphere: 1 is rigid, and a large one often means a stray skin weight. Its <b>cone</b> holds all of its normals: the narrower
the cone, the more often it is culled as back-facing. The histograms count meshlets, over all clips.</p>
)";

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    result +=
        std::string_view("&<>\"'").find(c) == std::string_view::npos ? std::string(1, c) : fmt::format("&#{};", int{c});
  }
  return result;
}

std::string histogram(std::string_view title, std::span<const uint64_t> counts, std::span<const double> ends,
                      std::string_view unit, std::string_view last) {
  std::string html = fmt::format("<div><h3>{}</h3><table>", title);
  const uint64_t most = *std::max_element(counts.begin(), counts.end());
  for (size_t i = 0; i < counts.size(); ++i) {
    html += fmt::format(
        R"(<tr><td class="bin">{}<td class="track"><div class="bar" style="width:{:.1f}%"></div><td class="number">{})",
        i < ends.size() ? fmt::format("up to {:g}{}", ends[i], unit) : std::string(last), percent(counts[i], most),
        counts[i]);
  }
  return html + "</table></div>\n";
}

std::string growth_table(std::string_view title, const std::vector<SphereGrowth>& list) {
  if (list.empty()) return fmt::format("<div><h3>{}</h3><p class=\"note\">None.</p></div>\n", title);
  std::string html = fmt::format(
      R"(<div><h3>{}</h3><table><tr><th>Radius factor<th class="number">mean<th class="number">largest)", title);
  const auto factor = [](double value) { return std::isinf(value) ? "unbounded" : fmt::format("{:.2f}", value); };
  for (const SphereGrowth& entry : list) {
    html += fmt::format(R"(<tr><td>{}<td class="number">{}<td class="number">{})", escaped(entry.name),
                        factor(entry.mean_factor), factor(entry.largest_factor));
  }
  return html + "</table></div>\n";
}

std::string figures(const Summary& s) {
  if (s.meshlets == 0) return fmt::format("<p>Joints {}, clips {}, no meshlets.</p>\n", s.joints, s.clips);
  const std::string html = fmt::format(
      "<p>Triangles {}, meshlets {}, joints {}, clips {}. {}. "
      "Worth both tests {:.0f}%, frustum only {:.0f}%, neither {:.0f}%.</p>\n",
      s.triangles, s.meshlets, s.joints, s.clips, fmt::join(yield_sentences(s), ". "),
      percent(s.both_tests, s.meshlets), percent(s.frustum_only, s.meshlets), percent(s.neither, s.meshlets));
  return html + "<div class=\"panels\">" + histogram("Radius factors", s.radius_histogram, kRadiusBins, "", "more") +
         histogram("Cone angles", s.cone_histogram, kConeBins, "&deg;", "no cone") +
         growth_table("Clips in which spheres grow most", s.worst_clips) +
         growth_table("Joints whose spheres grow most", s.worst_joints) + "</div>\n";
}

// What needs attention comes first.
int urgency(const AssetReport& asset) {
  return asset.status == Status::kFailed ? 0 : asset.status == Status::kStale || !asset.warnings.empty() ? 1 : 2;
}

}  // namespace

std::string html_report(std::span<const AssetReport> assets, std::string_view tool_version) {
  constexpr size_t kMostOpen = 20;
  std::string html = fmt::format("{}<p>{} <span class=\"note\">(Boundsmith {})</span></p>\n{}", kHead,
                                 totals_line(assets), escaped(tool_version), kLegend);
  for (int level = 0; level <= 2; ++level) {
    for (const AssetReport& asset : assets) {
      if (urgency(asset) != level) continue;
      const auto status = static_cast<size_t>(asset.status);
      html += fmt::format("<details{}><summary><span class=\"status {}\">{}</span>{}</summary>\n",
                          level < 2 || assets.size() <= kMostOpen ? " open" : "", kStatusKeys[status],
                          kStatusWords[status], escaped(asset.input));
      if (!asset.message.empty()) html += fmt::format("<p class=\"message\">{}</p>\n", escaped(asset.message));
      for (const std::string& warning : asset.warnings)
        html += fmt::format("<p class=\"warning\">{}</p>\n", escaped(warning));
      html += (asset.summary ? figures(*asset.summary) : "") + "</details>\n";
    }
  }
  return html + "</html>\n";
}

bool starts_like_html_report(std::string_view start) {
  return start.starts_with("<!doctype html>") && start.find("<title>Boundsmith report</title>") != start.npos;
}

}  // namespace cooker
