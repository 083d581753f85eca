#include "learn/checks.h"

#include <fmt/format.h>

#include <set>

#include "learn/page_units.h"
#include "learn/phrase.h"
#include "learn/text_lines.h"

namespace formtally {
namespace {

Passage passage_of(const PlacedItem& item, const PrintedPages& pages) {
  std::vector<Word> words;
  for (const auto& [page, place] : item.parts) {
    std::vector<Box> areas{place.heading};
    for (const OptionPlace& option : place.options) areas.push_back(option.sentence);
    for (const Box& area : areas) {
      for (Word& word : words_in(*pages[page], area)) words.push_back(std::move(word));
    }
  }
  return Passage(words);
}

bool is_marked(const OptionPlace& option, const OptionStyle& style, const PrintedPage& page) {
  const auto touches = [&](const Box& stroke) {
    return stroke.height < 25 && shared_width(stroke, option.at) > -1 && stroke.y < option.at.centre().y &&
           stroke.bottom() > option.at.centre().y &&
           (style.kind != MarkerKind::box || stroke.height > option.at.height + 0.6);
  };
  if (std::any_of(page.shapes.strokes.begin(), page.shapes.strokes.end(), touches)) return true;
  if (style.kind != MarkerKind::box) return false;
  const auto is_empty_box = [&](const Box& box) { return box.contains(option.at.centre()); };
  const cv::Rect inside = layout_rect(option.at.grown(-0.25 * option.at.height), page.text);
  return std::none_of(page.shapes.boxes.begin(), page.shapes.boxes.end(), is_empty_box) && !inside.empty() &&
         cv::mean(page.text(inside))[0] < 0.85 * 255;
}

}  // namespace

std::vector<std::string> order_problems(const VariantFit& fit, const PrintedPages& pages) {
  const auto id = [&](size_t item) { return fit.items[item].id; };
  if (!fit.headings.repeated.empty()) {
    return {fmt::format("Item {} is there twice. Give each page once, and one printing at a time.",
                        id(fit.headings.repeated[0]))};
  }
  std::vector<std::string> problems;
  const std::vector<Heading> found = fit.headings.found();
  std::set<size_t> pages_left;
  for (size_t i = 1; i < found.size(); ++i) {
    const bool same_page = found[i].page == found[i - 1].page;
    if (!same_page) pages_left.insert(found[i - 1].page);
    if (same_page ? reads_after(found[i - 1], found[i]) : !pages_left.contains(found[i].page)) continue;
    problems.push_back(fmt::format("Item {} is out of order: it does not follow item {}.", id(found[i].item),
                                   id(found[i - 1].item)));
  }
  // OCR misreads a number now and then, but not many.
  const auto is_misnumbered = [](const Heading& heading) { return heading.misnumbered; };
  if (4 * size_t(std::count_if(found.begin(), found.end(), is_misnumbered)) > found.size()) {
    const Heading& first = *std::find_if(found.begin(), found.end(), is_misnumbered);
    problems.push_back(fmt::format("Item {} and others are printed with other numbers.", id(first.item)));
  }
  const std::optional<Heading>& last = fit.headings.of_item.back();
  if (last && followed_by_another_item(*pages[last->page], *last, fit.items.back().id)) {
    problems.push_back(
        fmt::format("Item {} should be the last, but another follows it.", fit.items.back().id));
  }
  return problems;
}

void check_pairs(std::vector<PlacedItem>& items, const VariantFit& fit, const Instrument& instrument,
                 const PrintedPages& pages) {
  for (PlacedItem& item : items) {
    const ItemSpec* partner = instrument.partner(instrument.items[item.item].id);
    if (!partner || !item.fault.empty()) continue;
    const Passage passage = passage_of(item, pages);
    const int own = passage.count(fit.items[item.item].words);
    const int other = passage.count(fit.items[size_t(partner - instrument.items.data())].words);
    if (other > own) item.fault = fmt::format("is worded like item {}", partner->id);
  }
}

std::vector<std::string> marked_items(const std::vector<PlacedItem>& items, const OptionStyle& style,
                                      const PrintedPages& pages) {
  std::vector<std::string> marked;
  for (const PlacedItem& item : items) {
    const PrintedPage& page = *pages[item.parts[0].first];
    const ItemPlace& place = item.parts[0].second;
    const auto has_mark = [&](const OptionPlace& option) { return is_marked(option, style, page); };
    if (std::any_of(place.options.begin(), place.options.end(), has_mark)) marked.push_back(place.id);
  }
  return marked;
}

}  // namespace formtally
