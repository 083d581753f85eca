#include "marks/computed_blank.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "marks/pixels.h"

namespace formtally {
namespace {

bool hints_at_a_mark(const OptionPlace& option, const std::vector<Figure>& figures, const cv::Mat& ink) {
  constexpr double kShortestTipMm = 0.8;
  constexpr double kSolidShare = 0.93;
  const auto is_tip = [&](const Figure& figure) {
    return figure.shape == MarkShape::dot && overlap(figure.extent, option.at.grown(0.3)) &&
           std::max(figure.extent.width, figure.extent.height) > kShortestTipMm;
  };
  const cv::Rect digit = pixels_of(option.at.grown(-0.3)) & cv::Rect({}, ink.size());
  const bool solid = !digit.empty() && option.at.width > 0.55 * option.at.height &&
                     cv::countNonZero(ink(digit) > 128) > kSolidShare * digit.area();
  return solid || std::ranges::any_of(figures, is_tip);
}

// Whether a line in the blank runs down through the digits or boxes, from above the first to below the last.
bool is_streaked(const ItemPlace& item, const cv::Mat& print) {
  constexpr double kBesideMm = 0.8;
  constexpr double kBeyondMm = 1.5;
  constexpr int kFaintestStreak = 30;
  // The sides of boxes line up too, so only the gaps count. Black and white scanning breaks a streak up.
  constexpr double kLeastCover = 0.6;
  const Box markers = markers_extent(item);
  const cv::Rect area = pixels_of({markers.x - kBesideMm, markers.y - kBeyondMm,
                                   markers.width + 2 * kBesideMm, markers.height + 2 * kBeyondMm}) &
                        cv::Rect({}, print.size());
  int rows = 0;
  int inked = 0;
  for (int y = area.y; y < area.br().y && !area.empty(); ++y) {
    const auto on_row = [&](const OptionPlace& option) {
      return y >= work_px(option.at.y - 0.4) && y < work_px(option.at.bottom() + 0.4);
    };
    if (std::ranges::any_of(item.options, on_row)) continue;
    ++rows;
    inked += darkest_of(print.ptr(y, area.x), area.width) > kFaintestStreak ? 1 : 0;
  }
  return inked > kLeastCover * rows;
}

bool has_shape(const ItemMarks& item, MarkShape shape) {
  return std::ranges::any_of(
      item.marks, [&](const Mark& mark) { return mark.shape == shape && mark.place == MarkPlace::option; });
}

}  // namespace

void add_hinted_marks(PageMarks& measured, const LayoutPage& page, const std::vector<Figure>& figures,
                      const cv::Mat& ink) {
  for (size_t k = 0; k < page.items.size(); ++k) {
    std::vector<Mark>& marks = measured.items[k].marks;
    for (const OptionPlace& option : page.items[k].options) {
      // It leans wholly, so that nothing is suggested.
      if (marks.empty() && hints_at_a_mark(option, figures, ink))
        marks.push_back(
            {.shape = MarkShape::fragments, .value = option.value, .lean = 1, .extent = option.at});
    }
  }
}

void doubt_what_few_copies_may_hide(PageMarks& measured, const LayoutPage& page, const cv::Mat& print,
                                    int copies) {
  if (copies == 0 || copies >= kFewestCopiesToTrust) return;
  const auto count = [&](MarkShape shape) {
    return std::ranges::count_if(measured.items,
                                 [&](const ItemMarks& item) { return has_shape(item, shape); });
  };
  const bool underlines = 3 * count(MarkShape::underline) >= std::ssize(measured.items);
  const bool rings = 2 * count(MarkShape::ring) >= std::ssize(measured.items);
  for (size_t k = 0; k < page.items.size(); ++k) {
    ItemMarks& item = measured.items[k];
    if (!item.doubt.empty()) continue;
    // A ring stands clear of its digit, so that no streak could hide it or change where it points.
    const bool ringed = has_shape(item, MarkShape::ring) || (rings && item.marks.empty());
    if (!ringed && is_streaked(page.items[k], print)) {
      item.doubt = "On the few copies seen, a streak runs through the options and may hide part of a mark.";
    } else if (copies == 1 && !ringed && has_shape(item, MarkShape::other)) {
      item.doubt = "The mark has no plain shape, and with one copy seen, part of it may pass for print.";
    } else if (copies == 1 && underlines && item.marks.empty()) {
      item.doubt = "Other answers are underlined, and with one copy seen, an underline may pass for print.";
    }
  }
}

}  // namespace formtally
