#include "learn/slots.h"

#include <fmt/format.h>

#include <set>

#include "base/text.h"
#include "learn/page_units.h"
#include "learn/phrase.h"

namespace formtally {
namespace {

// Evidence that a slot holds an option. That of a fitted shape is at most 1.7.
constexpr double kReadMarker = 2.5;
constexpr double kUnreadMarker = 2;
constexpr double kImpossible = -100;
// The best choice must lead any other by this much.
constexpr double kLeastLead = 0.2;
// A fitted shape is plain to see when this much of it is there, and this alike.
constexpr double kPlainCover = 0.85;
constexpr double kPlainLikeness = 0.55;
// Under a pen's mark, less will do at the start of a sentence.
constexpr double kLeastCover = 0.6;
// In line pitches. Further down than this, a row is more likely a footer than the next option.
constexpr double kWidestStep = 2.5;

// OCR names the digits that run in order, and their shapes name the rest. What is left is taken from OCR only
// when it shows the item's own digits out of order.
void name_digits(MarkerColumn& column, const PrintedPage& page, const SlotSearch& search) {
  if (!search.style.has_digits) return;
  std::string digits = read_digits(column, page);
  if (take_if_in_order(column, digits, search.values)) return;
  std::transform(digits.begin(), digits.end(), digits.begin(), as_digit);
  const auto is_value = [&](char digit) {
    return std::count(search.values.begin(), search.values.end(), std::string(1, digit)) > 0;
  };
  const bool shuffled = digits.size() == search.values.size() &&
                        std::all_of(digits.begin(), digits.end(), is_value) &&
                        std::set(digits.begin(), digits.end()).size() == digits.size();
  size_t next = 0;
  for (Marker& marker : column) {
    if (marker.digit.empty()) continue;
    marker.value = shuffled ? digits.substr(next++, 1) : search.style.digits.name_of(page, marker.digit);
  }
}

std::vector<ShapeFit> fits_at(Point foot, const PrintedPage& page, const SlotSearch& search) {
  const OptionStyle& style = search.style;
  if (style.kind != MarkerKind::digit)
    return {search.values.size(), style.blank_markers.fit(kBlankMarker, page, foot)};
  std::vector<ShapeFit> fits;
  for (const std::string& value : search.values) fits.push_back(style.digits.fit(value, page, foot));
  // Where every print of a digit has been marked, its place is the size of another's, and any ink there will
  // do.
  const auto largest = std::max_element(
      fits.begin(), fits.end(), [](const ShapeFit& a, const ShapeFit& b) { return a.at.width < b.at.width; });
  const Box size = largest->at;
  for (size_t i = 0; i < fits.size(); ++i) {
    if (style.digits.knows(search.values[i]) || size.empty()) continue;
    const Box at{foot.x - size.width / 2, foot.y - size.height, size.width, size.height};
    const cv::Rect pixels = layout_rect(at, page.ink);
    fits[i] = {at, !pixels.empty() && cv::mean(page.ink(pixels))[0] > 0.2 * 255 ? kLeastCover : 0};
  }
  return fits;
}

double evidence_for(const Slot& slot, size_t value, const SlotSearch& search) {
  const double start = slot.starts_sentence ? 0.15 : -0.15;
  if (slot.marker && !slot.marker->value.empty())
    return slot.marker->value == search.values[value] ? kReadMarker + start : kImpossible;
  if (slot.fits.empty()) return kUnreadMarker;
  const ShapeFit& fit = slot.fits[value];
  // Between two other options, the start of a sentence is one even if its marker cannot be seen at all.
  const bool hemmed_in =
      value > 0 && value + 1 < search.values.size() && slot.starts_sentence && !fit.at.empty();
  if (fit.covered < kLeastCover && !hemmed_in) return kImpossible;
  return fit.covered + 0.5 * std::max(0.0, fit.likeness) + start;
}

// In a title or a footer, some letter at the column may look like a digit. An option has nothing before it.
bool runs_through(const Row& row, double column, double cap_height) {
  const auto lettered = [&](double from, double to) {
    const Box span{column + from * cap_height, 0, (to - from) * cap_height, 1};
    double covered = 0;
    for (const Box& glyph : row.glyphs) covered += std::max(0.0, shared_width(glyph, span));
    return covered > 0.55 * span.width;
  };
  return lettered(-3, -0.8) && lettered(0.5, 2.5);
}

struct Assignment {
  std::vector<size_t> slots;
  double evidence = kImpossible;
};

// The rising sequence of slots with the most evidence, in which `barred` is not used.
Assignment best_assignment(const std::vector<Slot>& slots, const SlotSearch& search, size_t barred) {
  // Rows passed over cost a little, so that a numbered list further down is not preferred.
  constexpr double kSkipCost = 0.1;
  std::vector<Assignment> best(search.values.size() + 1);  // By how many values are placed so far.
  best[0].evidence = 0;
  for (size_t slot = 0; slot < slots.size(); ++slot) {
    for (size_t placed = search.values.size(); placed-- > 0;) {
      const double evidence = best[placed].evidence + evidence_for(slots[slot], placed, search);
      if (slot != barred && evidence > best[placed + 1].evidence && evidence > kImpossible / 2) {
        best[placed + 1] = {best[placed].slots, evidence};
        best[placed + 1].slots.push_back(slot);
      }
      if (slot == barred || slots[slot].starts_sentence) best[placed].evidence -= kSkipCost;
    }
  }
  return best.back();
}

std::string clear_markers_seen(const std::vector<Slot>& slots, const SlotSearch& search) {
  std::vector<std::string> seen;
  for (const Slot& slot : slots) {
    if (slot.marker) seen.push_back(slot.marker->value.empty() ? "?" : slot.marker->value);
  }
  const std::string wanted =
      fmt::format("should have the {} options {}", search.values.size(), listed(search.values));
  if (seen.empty() || !search.style.has_digits)
    return fmt::format("{}, but {} were found", wanted, seen.size());
  return fmt::format("{}, but what was found reads {}", wanted, listed(seen));
}

// A marker that was passed over, or one that follows the last as closely as options follow each other.
bool has_spare_marker(const std::vector<Slot>& slots, const std::vector<size_t>& chosen,
                      const SlotSearch& search) {
  for (size_t i = 0; i < slots.size(); ++i) {
    if (std::count(chosen.begin(), chosen.end(), i) > 0) continue;
    const Slot& slot = slots[i];
    if (i > chosen.back()) {
      const bool adjoins =
          slot.page == slots[i - 1].page && slot.foot.y - slots[i - 1].foot.y < 1.4 * search.style.pitch;
      if (!adjoins || (!slot.marker && slot.starts_sentence)) return false;
    }
    if (slot.marker && (search.style.kind != MarkerKind::digit ||
                        (slot.starts_sentence && (i > chosen.back() || !slot.marker->value.empty()))))
      return true;
  }
  return false;
}

std::string hidden_marker_fault(const std::vector<Slot>& chosen, const SlotSearch& search, bool filled) {
  size_t hidden = 0;
  for (size_t value = 0; value < chosen.size(); ++value) {
    const Slot& slot = chosen[value];
    if (is_plain(slot, value)) continue;
    if (filled && slot.starts_sentence && !slot.after_gap && 2 * ++hidden <= chosen.size()) continue;
    return fmt::format("has no clear {} for option {}",
                       search.style.kind == MarkerKind::digit ? "digit" : "box or line",
                       search.values[value]);
  }
  return {};
}

}  // namespace

bool is_plain(const Slot& slot, size_t value) {
  return slot.fits.empty() ||
         (slot.fits[value].covered >= kPlainCover && slot.fits[value].likeness >= kPlainLikeness);
}

std::vector<Slot> slots_in(const Zone& zone, double column, const SlotSearch& search) {
  const PrintedPage& page = *search.pages[zone.page];
  MarkerColumn markers;
  for (const MarkerColumn& near : marker_columns(zone, search.style.kind, search.pages)) {
    if (std::abs(column_centre(near) - column) < column_slack(page) && near.size() > markers.size())
      markers = near;
  }
  name_digits(markers, page, search);

  std::vector<Slot> slots;
  for (const Marker& marker : markers)
    slots.push_back({zone.page, {marker.at.centre().x, marker.at.bottom()}, marker, true});
  double above = 0;
  for (const Row& row : rows_in(zone, search.pages)) {
    const Point foot{column, row.baseline + search.style.drop};
    const double step = above > 0 ? row.baseline - above : 0;
    const bool after_gap = search.style.pitch > 0 && step > kWidestStep * search.style.pitch;
    above = row.baseline;
    const auto own = std::find_if(slots.begin(), slots.end(), [&](const Slot& slot) {
      return slot.marker && std::abs(slot.foot.y - foot.y) < page.shapes.cap_height;
    });
    if (own != slots.end()) {
      own->starts_sentence = row.starts_sentence;
      own->after_gap = after_gap;
    } else if (row.at.width > 1.5 * page.shapes.cap_height &&
               !runs_through(row, column, page.shapes.cap_height)) {
      slots.push_back({zone.page, foot, std::nullopt, row.starts_sentence, after_gap});
    }
  }
  std::stable_sort(slots.begin(), slots.end(),
                   [](const Slot& a, const Slot& b) { return a.foot.y < b.foot.y; });
  for (Slot& slot : slots) {
    const bool speaks =
        slot.marker && (search.style.kind != MarkerKind::digit || !slot.marker->value.empty());
    if (!speaks) slot.fits = fits_at(slot.foot, page, search);
  }
  return slots;
}

SlotChoice choose_slots(const std::vector<Slot>& slots, const SlotSearch& search, bool filled) {
  const Assignment best = best_assignment(slots, search, slots.size());
  if (best.slots.size() != search.values.size()) return {{}, clear_markers_seen(slots, search)};
  SlotChoice choice;
  for (const size_t slot : best.slots) choice.slots.push_back(slots[slot]);
  if (has_spare_marker(slots, best.slots, search)) return {choice.slots, clear_markers_seen(slots, search)};
  for (size_t value = 0; value < best.slots.size(); ++value) {
    if (best_assignment(slots, search, best.slots[value]).evidence < best.evidence - kLeastLead) continue;
    return {choice.slots,
            fmt::format("has more than one line that could be option {}", search.values[value])};
  }
  choice.fault = hidden_marker_fault(choice.slots, search, filled);
  return choice;
}

Box marker_box(const Slot& slot, size_t value) {
  return slot.fits.empty() ? slot.marker->at : slot.fits[value].at;
}

}  // namespace formtally
