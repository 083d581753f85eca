#include "learn/markers.h"

#include <algorithm>

#include "learn/page_units.h"

namespace formtally {
namespace {

constexpr double kLongestTickLine = 25;
// How far a box's digit may be from it.
constexpr double kDigitReach = 7;

std::vector<Box> boxes_within(const Box& area, const std::vector<Box>& boxes) {
  std::vector<Box> inside;
  std::copy_if(boxes.begin(), boxes.end(), std::back_inserter(inside),
               [&](const Box& box) { return area.contains(box.centre()); });
  return inside;
}

struct Clearance {
  double left = 1000;
  double right = 1000;
};

// The gaps to the nearest letters on the same line. Brackets do not count, and stops are not glyphs.
Clearance clearance_of(const Box& glyph, const std::vector<Box>& glyphs) {
  Clearance clear;
  for (const Box& other : glyphs) {
    if (other == glyph || shared_height(glyph, other) < 0.4 * std::min(glyph.height, other.height)) continue;
    const bool bracket = other.width < 0.4 * other.height && other.height > 1.08 * glyph.height &&
                         other.bottom() > glyph.bottom() + 0.05 * glyph.height;
    if (bracket) continue;
    double& side = other.centre().x < glyph.centre().x ? clear.left : clear.right;
    side = std::min(side, -shared_width(glyph, other));
  }
  return clear;
}

bool digit_shaped(const Box& glyph, double least_height, double cap_height) {
  return glyph.height > least_height * cap_height && glyph.height < 1.6 * cap_height &&
         glyph.width < 1.25 * glyph.height;
}

// A digit that opens its line, or closes it after a wide gap.
std::vector<Marker> lone_digits(const std::vector<Box>& glyphs, double cap_height) {
  std::vector<Marker> markers;
  for (const Box& glyph : glyphs) {
    // Old-style figures are as low as a small letter.
    if (!digit_shaped(glyph, 0.6, cap_height)) continue;
    const Clearance clear = clearance_of(glyph, glyphs);
    if (clear.left > 1.5 * cap_height && clear.right > 0.3 * cap_height) markers.push_back({glyph, glyph});
  }
  return markers;
}

// The nearest glyph that is no part of a word. One on the left comes first, as the "I" of a sentence never
// is.
Box digit_beside(const Box& marker, std::vector<Box> glyphs, double cap_height) {
  // A box no taller than a capital is among the glyphs itself.
  std::erase_if(glyphs, [&](const Box& glyph) {
    return glyph.grown(0.1).contains(marker.centre()) && glyph.height > 0.9 * marker.height;
  });
  const Box level{marker.x, std::min(marker.y, marker.bottom() - cap_height), marker.width,
                  std::max(marker.height, cap_height) + 0.3 * cap_height};
  Box best;
  double best_gap = kDigitReach;
  for (const Box& glyph : glyphs) {
    if (!digit_shaped(glyph, 0.45, cap_height) || shared_height(glyph, level) < 0.55 * glyph.height) continue;
    const double gap = -shared_width(glyph, marker) * (glyph.x < marker.x ? 0.3 : 1);
    const Clearance clear = gap < best_gap ? clearance_of(glyph, glyphs) : Clearance{0, 0};
    if (clear.left < 0.8 * cap_height || clear.right < 0.3 * cap_height) continue;
    best = glyph;
    best_gap = gap;
  }
  return best;
}

// An underline has letters standing all along it.
bool underlines(const Box& rule, const std::vector<Box>& glyphs) {
  double covered = 0;
  for (const Box& glyph : glyphs) {
    if (std::abs(glyph.bottom() - rule.y) < 1.2) covered += std::max(0.0, shared_width(glyph, rule));
  }
  return covered > 0.6 * rule.width;
}

std::vector<Marker> markers_in(const Zone& zone, MarkerKind kind, const PrintedPage& page) {
  const double cap = page.shapes.cap_height;
  const std::vector<Box> glyphs = boxes_within(zone.area, page.shapes.glyphs);
  if (kind == MarkerKind::digit) return lone_digits(glyphs, cap);
  std::vector<Marker> markers;
  for (const Box& at :
       boxes_within(zone.area, kind == MarkerKind::box ? page.shapes.boxes : page.shapes.rules)) {
    const bool no_tick_line =
        at.width > kLongestTickLine || at.y < zone.area.y + cap || underlines(at, glyphs);
    if (kind == MarkerKind::box || !no_tick_line) markers.push_back({at, digit_beside(at, glyphs, cap)});
  }
  return markers;
}

// Where a pen has run into a box's digit, the nearest lone glyph is the "I" of its sentence.
void forget_stray_digits(MarkerColumn& column) {
  const auto offset = [](const Marker& marker) { return marker.digit.centre().x - marker.at.centre().x; };
  std::vector<double> offsets;
  for (const Marker& marker : column) {
    if (!marker.digit.empty()) offsets.push_back(offset(marker));
  }
  const double usual = rank_value(offsets, 0.2);
  for (Marker& marker : column) {
    if (std::abs(offset(marker) - usual) > 1.2) marker.digit = {};
  }
}

}  // namespace

double column_centre(const MarkerColumn& column) {
  std::vector<double> centres;
  for (const Marker& marker : column) centres.push_back(marker.at.centre().x);
  return rank_value(centres);
}

double column_slack(const PrintedPage& page) { return 0.45 * page.shapes.cap_height; }

std::vector<MarkerColumn> marker_columns(const Zone& zone, MarkerKind kind, const PrintedPages& pages) {
  const PrintedPage& page = *pages[zone.page];
  std::vector<Marker> markers = markers_in(zone, kind, page);
  std::sort(markers.begin(), markers.end(),
            [](const Marker& a, const Marker& b) { return a.at.centre().x < b.at.centre().x; });
  std::vector<MarkerColumn> columns;
  for (const Marker& marker : markers) {
    if (columns.empty() || marker.at.centre().x - column_centre(columns.back()) > column_slack(page))
      columns.emplace_back();
    columns.back().push_back(marker);
  }
  for (MarkerColumn& column : columns) {
    std::sort(column.begin(), column.end(), [](const Marker& a, const Marker& b) { return a.at.y < b.at.y; });
    forget_stray_digits(column);
  }
  return columns;
}

MarkerKind usual_marker(const std::vector<Zone>& zones, const PrintedPages& pages) {
  for (const MarkerKind kind : {MarkerKind::box, MarkerKind::tick_line}) {
    const auto has_column = [&](const Zone& zone) {
      const std::vector<MarkerColumn> columns = marker_columns(zone, kind, pages);
      return std::any_of(columns.begin(), columns.end(),
                         [](const MarkerColumn& column) { return column.size() >= 2; });
    };
    if (2 * size_t(std::count_if(zones.begin(), zones.end(), has_column)) > zones.size()) return kind;
  }
  return MarkerKind::digit;
}

}  // namespace formtally
