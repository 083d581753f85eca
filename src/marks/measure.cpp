#include "marks/measure.h"

#include <algorithm>

#include "marks/computed_blank.h"
#include "marks/gather.h"
#include "marks/item_view.h"
#include "marks/pixels.h"
#include "marks/place.h"

namespace formtally {
namespace {

// The part of the page in which ink can bear on an item.
Box surroundings(const ItemPlace& item) {
  const Box area = options_extent(item);
  return {area.x - 18, area.y - 4, area.width + 18 + 33, area.height + 8};
}

// The rim of a sheet on a desk, or a frame that the blank lacks, runs around the items without marking any.
bool only_surrounds(const Trace& trace, const LayoutPage& page) {
  constexpr double kClearanceMm = 3;
  const Box extent = box_of(trace.box);
  if (extent.width < page.width / 2 || extent.height < page.height / 2) return false;
  return std::ranges::none_of(page.items, [&](const ItemPlace& item) {
    const cv::Rect area = pixels_of(options_extent(item).grown(kClearanceMm));
    return std::ranges::any_of(trace.pixels, [&](cv::Point p) { return area.contains(p); });
  });
}

// People mark the space above a tick line, not the line.
LayoutPage with_room_to_mark(LayoutPage page) {
  constexpr double kThickestLineMm = 1;
  constexpr double kRoomMm = 2.8;
  for (ItemPlace& item : page.items) {
    for (OptionPlace& option : item.options) {
      if (option.at.height < kThickestLineMm)
        option.at = {option.at.x, option.at.bottom() - kRoomMm, option.at.width, kRoomMm};
    }
  }
  return page;
}

}  // namespace

PageMarks measure_marks(const Fit& fit, const Reference& blank, const AddedInk& added, const Layout& layout,
                        int page, const std::vector<Box>& stickers) {
  const LayoutPage places = with_room_to_mark(layout.pages.at(page));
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
  std::vector<Trace> traces;
  for (const Trace& trace : added.traces) {
    const Box extent = box_of(trace.box);
    const auto holds = [&](const Box& sticker) { return encloses(sticker.grown(2), extent); };
    const auto touches = [&](const Box& area) { return overlap(area, extent); };
    if (std::ranges::none_of(stickers, holds) && std::ranges::any_of(areas, touches) &&
        !only_surrounds(trace, places))
      traces.push_back(trace);
  }
  const std::vector<Figure> figures =
      gather_figures(std::move(traces), places, {blank.halo(), added.masking_halo});
  for (const Figure& figure : figures) {
    if (figure.shape == MarkShape::dot) continue;
    for (Placed& placed : place_figure(figure, places, blank.ink())) {
      measured.items[placed.item].marks.push_back(std::move(placed.mark));
    }
  }
  if (layout.learned_from > 0) add_hinted_marks(measured, places, figures, fit.ink);
  doubt_what_few_copies_may_hide(measured, places, blank.ink(), layout.learned_from);
  return measured;
}

}  // namespace formtally
