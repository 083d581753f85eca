#include "marks/measure.h"

#include <fmt/core.h>
#include <algorithm>

#include "marks/figure.h"
#include "marks/item_view.h"
#include "marks/pixels.h"
#include "marks/place.h"

namespace formtally {
namespace {

bool overlap(const Box& a, const Box& b) { return !(pixels_of(a) & pixels_of(b)).empty(); }

// The part of the page in which ink can bear on an item.
Box surroundings(const ItemPlace& item) {
  Box area;
  for (const OptionPlace& option : item.options) area = united(area, united(option.at, option.sentence));
  return {area.x - 18, area.y - 4, area.width + 18 + 33, area.height + 8};
}

}  // namespace

PageMarks measure_marks(const Fit& fit, const Reference& blank, const AddedInk& added, const Layout& layout,
                        int page, const std::vector<Box>& stickers) {
  const LayoutPage& places = layout.pages.at(page);
  const std::vector<ItemView> views = view_items(fit, blank, places);
  PageMarks measured;
  std::vector<Box> areas;
  for (const ItemPlace& item : places.items) {
    measured.items.push_back({item.id, item.multiple, views[areas.size()], item.doubt});
    areas.push_back(surroundings(item));
    for (const OptionPlace& option : item.options) {
      const auto covers = [&](const Box& sticker) { return overlap(sticker, option.at.grown(1)); };
      if (std::ranges::any_of(stickers, covers)) measured.items.back().view = ItemView::hidden;
    }
  }
  const Masking masking{blank.halo(), added.masking_halo};
  for (const Trace& trace : added.traces) {
    const Box extent = box_of(trace.box);
    const auto holds = [&](const Box& sticker) {
      return united(sticker.grown(2), extent) == sticker.grown(2);
    };
    const auto touches = [&](const Box& area) { return overlap(area, extent); };
    if (std::ranges::any_of(stickers, holds) || std::ranges::none_of(areas, touches)) continue;
    const Figure figure = figure_of(trace, masking);
    for (Placed& placed : place_figure(figure, places, blank.ink())) {
      if (getenv("FIG") && !figure.debug.empty())
        fmt::print("FIG {} {} {}\n", places.items[placed.item].id, placed.mark.value, figure.debug);
      measured.items[placed.item].marks.push_back(std::move(placed.mark));
    }
  }
  return measured;
}

}  // namespace formtally
