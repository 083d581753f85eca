#include "learn/option_style.h"

#include <map>

#include "learn/page_ink.h"
#include "learn/page_units.h"
#include "learn/phrase.h"

namespace formtally {
namespace {

struct Survey {
  OptionStyle style;
  std::vector<double> drops, indents, pitches;
  std::map<std::string, size_t> misread;  // Runs of other digits, and how many items have them.
  size_t in_order = 0;
};

bool counts_up_or_down(const std::string& digits) {
  constexpr std::string_view kUpAndDown = "0123456789 9876543210";
  return digits.size() > 2 && kUpAndDown.find(digits) != std::string_view::npos;
}

// The item's own column: the first whose digits run in order, or else the fullest one of boxes or lines.
std::optional<MarkerColumn> plain_column(const Zone& zone, const ItemSpec& item, const PrintedPages& pages,
                                         Survey& survey) {
  std::optional<MarkerColumn> fullest;
  for (MarkerColumn& column : marker_columns(zone, survey.style.kind, pages)) {
    if (column.size() < 2) continue;
    column.resize(std::min(column.size(), item.values.size()));
    std::string digits = read_digits(column, *pages[zone.page]);
    if (take_if_in_order(column, digits, item.values)) {
      ++survey.in_order;
      return column;
    }
    std::transform(digits.begin(), digits.end(), digits.begin(), as_digit);
    if (counts_up_or_down(digits)) ++survey.misread[digits];
    if (survey.style.kind != MarkerKind::digit && (!fullest || column.size() > fullest->size()))
      fullest = column;
  }
  return fullest;
}

void take_samples(const MarkerColumn& column, const std::vector<Row>& rows, const PrintedPage& page,
                  Survey& survey) {
  std::vector<double> thicknesses;
  for (const Marker& marker : column) thicknesses.push_back(thickness_at(page.ink, marker.digit));
  const double usual = rank_value(thicknesses, 0.3);
  for (size_t k = 0; k < column.size(); ++k) {
    const Marker& marker = column[k];
    // As a sample, a blot would lend its name to every other blot.
    if (!marker.value.empty() && !is_filled_in(thicknesses[k], usual))
      survey.style.digits.add(marker.value, page, marker.digit);
    if (survey.style.kind != MarkerKind::digit) survey.style.blank_markers.add(kBlankMarker, page, marker.at);
    for (const Row& row : rows) {
      const double drop = marker.at.bottom() - row.baseline;
      if (std::abs(drop) < 0.7 * page.shapes.cap_height) survey.drops.push_back(drop);
    }
  }
  for (size_t i = 1; i < rows.size() && rows[i].at.y < column.back().at.bottom(); ++i) {
    survey.pitches.push_back(rows[i].baseline - rows[i - 1].baseline);
  }
}

}  // namespace

OptionStyle learn_option_style(const Headings& headings, const Instrument& instrument,
                               const PrintedPages& pages) {
  const std::vector<Heading> found = headings.found();
  std::vector<Zone> zones;
  zones.reserve(found.size());
  for (const Heading& heading : found) zones.push_back(zone_under(heading, headings, pages));

  Survey survey{{.kind = usual_marker(zones, pages)}};
  OptionStyle& style = survey.style;
  style.column_of_item.resize(instrument.items.size());
  for (size_t i = 0; i < found.size(); ++i) {
    const auto column = plain_column(zones[i], instrument.items[found[i].item], pages, survey);
    if (!column) continue;
    style.column_of_item[found[i].item] = column_centre(*column);
    survey.indents.push_back(column_centre(*column) - found[i].at.x);
    take_samples(*column, rows_in(zones[i], pages), *pages[found[i].page], survey);
  }
  // A few columns of first letters may read as digits by chance.
  style.has_digits = style.kind == MarkerKind::digit || 4 * survey.in_order > found.size();
  for (const auto& [digits, items] : survey.misread) {
    if (items <= survey.in_order || 4 * items <= found.size()) continue;
    style.other_digits.clear();
    for (const char digit : digits) style.other_digits.emplace_back(1, digit);
  }
  style.drop = rank_value(survey.drops);
  style.indent = rank_value(survey.indents);
  style.pitch = rank_value(survey.pitches);
  return std::move(survey.style);
}

double column_for(const Heading& heading, const Headings& headings, const OptionStyle& style) {
  double column = heading.at.x + style.indent;
  double nearest = std::numeric_limits<double>::max();
  for (const Heading& other : headings.found()) {
    const std::optional<double>& known = style.column_of_item[other.item];
    const double distance = std::abs(other.baseline - heading.baseline);
    if (!known || other.page != heading.page || !same_column(other.at, heading.at) || distance >= nearest)
      continue;
    column = *known;
    nearest = distance;
  }
  return column;
}

}  // namespace formtally
