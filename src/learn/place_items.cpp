#include "learn/place_items.h"

#include "learn/page_units.h"
#include "learn/slots.h"

namespace formtally {
namespace {

// The options of an item that are in one zone.
struct Stretch {
  Zone zone;
  std::vector<OptionPlace> options;
  std::vector<Box> digits;  // Beside each option's box; not part of its sentence.
};

// The row's letters on the side of the marker where most of them are.
Box sentence_part(const Row& row, const Box& marker) {
  // Ink this far beyond a sentence's end is a note in the margin, or dirt.
  constexpr double kWidestGap = 15;
  Box left, right;
  for (const Box& glyph : row.glyphs) {
    if (right.width > row.at.height && glyph.x > right.right() + kWidestGap) break;
    const Box level{glyph.x, std::max(glyph.y, row.at.y), glyph.width,
                    std::min(glyph.bottom(), row.at.bottom()) - std::max(glyph.y, row.at.y)};
    if (glyph.x > marker.right() + 0.5) right = united(right, level);
    if (glyph.right() < marker.x - 0.5) left = united(left, level);
  }
  return left.width > std::max(right.width, 12.0) ? left : right;
}

// Gives each option the rows from its marker to the next, and the last those that carry on its paragraph.
void add_sentences(Stretch& stretch, const OptionStyle& style, const PrintedPages& pages) {
  const double cap = pages[stretch.zone.page]->shapes.cap_height;
  double previous_baseline = 0;
  for (const Row& row : rows_in(stretch.zone, pages)) {
    size_t owners = 0;
    // A marker may be set midway between the two lines of its sentence.
    while (owners < stretch.options.size() &&
           stretch.options[owners].at.bottom() - style.drop < row.baseline + cap)
      ++owners;
    if (owners == 0) continue;
    OptionPlace& option = stretch.options[owners - 1];
    const Box part = sentence_part(row, united(option.at, stretch.digits[owners - 1]));
    if (owners == stretch.options.size() && !option.sentence.empty()) {
      const bool hangs = std::abs(row.at.x - option.sentence.x) < cap;
      if (row.baseline - previous_baseline > 1.2 * style.pitch || (row.starts_sentence && !hangs)) break;
    }
    option.sentence = united(option.sentence, part);
    previous_baseline = row.baseline;
  }
}

// With the lines that it wraps onto.
Box whole_heading(const Heading& heading, const Stretch& first, const PrintedPages& pages) {
  Box whole = heading.at;
  whole.width = std::min(whole.right(), first.zone.area.right()) - whole.x;
  if (first.options.empty()) return whole;
  for (const Row& row : rows_in(first.zone, pages)) {
    const double top = united(first.options.front().at, first.options.front().sentence).y;
    if (row.baseline < top && row.at.width > 2 * row.at.height) whole = united(whole, row.at);
  }
  return whole;
}

bool lies_in(const Slot& slot, const Zone& zone) {
  return slot.page == zone.page && zone.area.grown(1).contains(slot.foot);
}

// Where the rest of an item is torn off, the title of the next page would pass for an option under ink.
bool plainly_goes_on(const std::vector<Slot>& slots, const Zone& rest) {
  for (size_t value = 0; value < slots.size(); ++value) {
    if (lies_in(slots[value], rest) && is_plain(slots[value], value)) return true;
  }
  return false;
}

class ItemPlacer {
 public:
  ItemPlacer(const Headings& headings, const OptionStyle& style, const PrintedPages& pages, bool filled)
      : headings_(headings), style_(style), pages_(pages), filled_(filled) {}

  PlacedItem place(const Heading& heading, const ItemSpec& spec) {
    const SlotSearch search{pages_, style_, spec.values};
    const Zone own = zone_under(heading, headings_, pages_);
    const double column = column_for(heading, headings_, style_);
    const std::vector<Slot> slots = slots_in(own, column, search);
    SlotChoice choice = choose_slots(slots, search, filled_);
    std::vector<Stretch> stretches{{own}};
    if (!choice.fault.empty()) {
      if (const auto rest = carry_on(heading, slots, search, choice)) stretches.push_back({*rest});
    }
    for (size_t value = 0; value < spec.values.size(); ++value) {
      if (choice.slots.empty()) {
        stretches[0].options.push_back({spec.values[value], guess_at(own, column, value)});
        stretches[0].digits.emplace_back();
        continue;
      }
      const Slot& slot = choice.slots[value];
      Stretch& stretch = lies_in(slot, own) ? stretches.front() : stretches.back();
      stretch.options.push_back({spec.values[value], marker_box(slot, value)});
      stretch.digits.push_back(digit_of(slot, value, choice.slots));
    }
    return finish(heading, spec, stretches, choice.fault);
  }

 private:
  // Tries each column after a break that no earlier item has taken, and keeps the first that completes the
  // item.
  std::optional<Zone> carry_on(const Heading& heading, const std::vector<Slot>& before,
                               const SlotSearch& search, SlotChoice& choice) {
    for (const Zone& zone : zones_after_break(heading, headings_, pages_)) {
      std::vector<double> columns;
      for (const MarkerColumn& column : marker_columns(zone, style_.kind, pages_))
        columns.push_back(column_centre(column));
      const size_t next = heading.item + 1;
      if (next < headings_.of_item.size() && headings_.of_item[next])
        columns.push_back(column_for(*headings_.of_item[next], headings_, style_));
      for (const double column : columns) {
        if (is_taken(zone.page, column)) continue;
        const Zone rest = narrowed(zone, column, heading);
        std::vector<Slot> slots = before;
        for (Slot& slot : slots_in(rest, column, search)) slots.push_back(std::move(slot));
        SlotChoice joined = choose_slots(slots, search, filled_);
        if (!joined.fault.empty() || !plainly_goes_on(joined.slots, rest)) continue;
        choice = std::move(joined);
        taken_.emplace_back(zone.page, column);
        return rest;
      }
    }
    return std::nullopt;
  }

  // Two items that stand side by side share the zone after a break, each keeping its width.
  Zone narrowed(Zone zone, double column, const Heading& heading) const {
    const Box own = zone_under(heading, headings_, pages_).area;
    const double left = std::max(zone.area.x, column - (column_for(heading, headings_, style_) - own.x));
    zone.area = {left, zone.area.y, std::min(zone.area.right() - left, own.width), zone.area.height};
    return zone;
  }

  bool is_taken(size_t page, double column) const {
    return std::any_of(taken_.begin(), taken_.end(), [&](const std::pair<size_t, double>& taken) {
      return taken.first == page && same_column({taken.second}, {column});
    });
  }

  // A box that a pen has run into has its digit where the other boxes have theirs.
  Box digit_of(const Slot& slot, size_t value, const std::vector<Slot>& all) const {
    if (!style_.has_digits) return {};
    for (const Slot& other : all) {
      if (other.marker && !other.marker->digit.empty()) {
        const Box at = marker_box(slot, value);
        return {at.x + other.marker->digit.x - other.marker->at.x, at.y, other.marker->digit.width + 0.4,
                at.height};
      }
    }
    return {};
  }

  // Somewhere for a person to look, and to drag right.
  Box guess_at(const Zone& zone, double column, size_t value) const {
    const PrintedPage& page = *pages_[zone.page];
    const double side = page.shapes.cap_height;
    const double top = zone.area.y + double(value + 1) * std::max(style_.pitch, 1.5 * side) - side;
    return {std::clamp(column - side / 2, 0.0, std::max(0.0, page.width - side)),
            std::min(top, page.height - side), side, side};
  }

  PlacedItem finish(const Heading& heading, const ItemSpec& spec, std::vector<Stretch>& stretches,
                    const std::string& fault) const {
    PlacedItem placed{.item = heading.item, .fault = fault};
    for (Stretch& stretch : stretches) {
      add_sentences(stretch, style_, pages_);
      if (stretch.options.empty()) continue;
      if (placed.parts.empty() || placed.parts.back().first != stretch.zone.page) {
        placed.parts.push_back({stretch.zone.page, {spec.id, spec.multiple}});
      }
      std::vector<OptionPlace>& options = placed.parts.back().second.options;
      options.insert(options.end(), stretch.options.begin(), stretch.options.end());
    }
    if (placed.parts[0].first == heading.page)
      placed.parts[0].second.heading = whole_heading(heading, stretches[0], pages_);
    return placed;
  }

  const Headings& headings_;
  const OptionStyle& style_;
  const PrintedPages& pages_;
  bool filled_;
  std::vector<std::pair<size_t, double>> taken_;  // Columns after a break: the page and the centre.
};

}  // namespace

std::vector<PlacedItem> place_items(const Headings& headings, const Instrument& instrument,
                                    const OptionStyle& style, const PrintedPages& pages, bool filled) {
  ItemPlacer placer(headings, style, pages, filled);
  std::vector<PlacedItem> placed;
  for (const Heading& heading : headings.found())
    placed.push_back(placer.place(heading, instrument.items[heading.item]));
  return placed;
}

}  // namespace formtally
