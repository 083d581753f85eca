#include "learn/zones.h"

#include <algorithm>

#include "learn/page_units.h"

namespace formtally {
namespace {

// Options may start a little left of a heading, or well left of one whose number was not read.
constexpr double kOutdent = 7;
constexpr double kGutter = 1;
// How far below a heading its options' lines are looked at, to tell whether they run across a column.
constexpr double kFirstOptions = 16;

std::vector<Heading> headings_on(size_t page, const Headings& headings) {
  std::vector<Heading> found = headings.found();
  std::erase_if(found, [&](const Heading& heading) { return heading.page != page; });
  return found;
}

bool stand_side_by_side(const Heading& a, const Heading& b) {
  return a.page == b.page && std::abs(a.baseline - b.baseline) < 2;
}

// Beside the item before it, which does not make the rest of its page two columns.
bool right_of_a_pair(const Heading& heading, const Headings& headings) {
  return heading.item > 0 && headings.of_item[heading.item - 1] &&
         stand_side_by_side(*headings.of_item[heading.item - 1], heading);
}

bool gutter_at(double x, double top, double bottom, const PrintedPage& page) {
  return std::none_of(page.lines.begin(), page.lines.end(), [&](const TextLine& line) {
    return line.baseline > top && line.baseline < bottom && line.at.x < x - kGutter && line.at.right() > x;
  });
}

// Not so far left as to take in the ends of the neighbouring column's lines.
double left_edge(const Box& start, double top, double bottom, const PrintedPage& page) {
  double left = start.x - kOutdent;
  for (const TextLine& line : page.lines) {
    const bool beside = line.baseline > top && line.baseline < bottom && !same_column(line.at, start);
    if (beside && line.at.right() < start.x) left = std::max(left, line.at.right() + 0.3);
  }
  return left;
}

// The column that `start` begins, from `top` to `bottom`.
Zone column_between(size_t page, const Box& start, double top, double bottom, const Headings& headings,
                    const PrintedPage& printed) {
  double right = printed.width;
  for (const Heading& other : headings_on(page, headings)) {
    if (other.at.x < start.x || same_column(start, other.at)) continue;
    const bool alongside = other.baseline > top - 3 && other.baseline < bottom;
    const bool two_columns =
        gutter_at(other.at.x, std::max(top, bottom - 3 * kFirstOptions), bottom, printed) ||
        gutter_at(other.at.x, top, std::min(bottom, top + kFirstOptions), printed);
    if (alongside || (two_columns && !right_of_a_pair(other, headings))) {
      right = std::min(right, other.at.x - kGutter);
    }
  }
  const double left = left_edge(start, top, bottom, printed);
  return {page, {left, top, right - left, bottom - top}};
}

bool ends_sentence(const TextLine& line) {
  return !line.words.empty() &&
         line.words.back().text.find_first_of(".:?", line.words.back().text.size() - 1) != std::string::npos;
}

}  // namespace

Zone zone_under(const Heading& heading, const Headings& headings, const PrintedPages& pages) {
  const PrintedPage& page = *pages[heading.page];
  double bottom = page.height;
  for (const Heading& other : headings_on(heading.page, headings)) {
    if (other.at.y < heading.baseline) continue;
    // A later item to the left is one that spans the page under two that stand side by side.
    const bool spans = other.item > heading.item && other.at.x < heading.at.x;
    if (same_column(heading.at, other.at) || spans) bottom = std::min(bottom, other.at.y);
  }
  return column_between(heading.page, heading.at, heading.baseline + 0.3, bottom, headings, page);
}

std::vector<Zone> zones_after_break(const Heading& heading, const Headings& headings,
                                    const PrintedPages& pages) {
  const auto after = [&](size_t steps) {
    return heading.item + steps < headings.of_item.size() ? headings.of_item[heading.item + steps]
                                                          : std::nullopt;
  };
  std::optional<Heading> next = after(1);
  const bool side_by_side = next && stand_side_by_side(heading, *next);
  if (side_by_side) next = after(2);
  std::vector<Zone> zones;
  if (next) {
    if (next->page == heading.page && next->baseline > heading.baseline) return {};
    const Box& start = right_of_a_pair(heading, headings) ? heading.at : next->at;
    return {column_between(next->page, start, 0, next->at.y, headings, *pages[next->page])};
  }
  if (heading.item + (side_by_side ? 2 : 1) < headings.of_item.size()) return {};

  // Nothing marks where the last item goes on.
  const PrintedPage& own = *pages[heading.page];
  if (heading.at.x < own.width / 3)
    zones.push_back({heading.page, {0.4 * own.width, 0, 0.6 * own.width, own.height / 3}});
  for (size_t page = 0; page < pages.size(); ++page) {
    if (headings_on(page, headings).empty())
      zones.push_back({page, {0, 0, pages[page]->width, pages[page]->height / 3}});
  }
  return zones;
}

std::vector<Row> rows_in(const Zone& zone, const PrintedPages& pages) {
  const PrintedPage& page = *pages[zone.page];
  std::vector<Row> rows;
  std::vector<bool> closed;
  size_t longest_piece = 0;
  for (const TextLine& line : page.lines) {
    Row piece{.baseline = line.baseline};
    for (const Box& glyph : line.glyphs) {
      if (!zone.area.contains({glyph.centre().x, line.at.centre().y})) continue;
      piece.glyphs.push_back(glyph);
      piece.at = united(piece.at, {glyph.x, line.at.y, glyph.width, line.at.height});
    }
    // What is left of a frame or a streak is too narrow to be a word.
    if (piece.glyphs.empty() || piece.at.width < 0.5 * page.shapes.cap_height) continue;
    if (rows.empty() || piece.baseline - rows.back().baseline > 0.8 * page.shapes.cap_height) {
      rows.emplace_back();
      closed.push_back(false);
      longest_piece = 0;
    }
    Row& row = rows.back();
    if (piece.glyphs.size() > longest_piece) {
      longest_piece = piece.glyphs.size();
      row.baseline = piece.baseline;
      closed.back() = ends_sentence(line);
    }
    row.at = united(row.at, piece.at);
    row.glyphs.insert(row.glyphs.end(), piece.glyphs.begin(), piece.glyphs.end());
  }
  double margin = 0;
  for (Row& row : rows) {
    margin = std::max(margin, row.at.right());
    std::ranges::sort(row.glyphs, {}, &Box::x);
  }
  for (size_t i = 0; i < rows.size(); ++i) {
    rows[i].starts_sentence =
        i == 0 || closed[i - 1] || rows[i - 1].at.right() < margin - 10 * page.shapes.cap_height;
  }
  return rows;
}

}  // namespace formtally
