#include "marks/item_view.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "align/vector_code.h"
#include "base/quantile.h"
#include "marks/pixels.h"

namespace formtally {
namespace {

// Sentences are checked in stretches of about three words.
constexpr double kStretchMm = 18;
// Less print than about two letters says nothing either way.
constexpr double kLeastPrint = 5e5;
// Against the page's usual stretch. A pen that runs along a line leaves more than this.
constexpr double kLeastMatch = 0.33;
constexpr double kLeastDigitInk = 0.3;

// Sums of products of the changes between pixels, in the blank and on the sheet.
struct Changes {
  double blank = 0;
  double sheet = 0;
  double both = 0;

  double match() const { return both / blank; }
};

FORMTALLY_VECTOR_CODE cv::Vec3i row_changes(const uchar* blank, const uchar* sheet, int count) {
  int own = 0;
  int other = 0;
  int both = 0;
  for (int x = 0; x + 2 < count; ++x) {
    const auto printed = static_cast<int16_t>(blank[x + 2] - blank[x]);
    const auto scanned = static_cast<int16_t>(sheet[x + 2] - sheet[x]);
    own += printed * printed;
    other += scanned * scanned;
    both += printed * scanned;
  }
  return {own, other, both};
}

Changes changes_in(const Box& box, const cv::Mat& blank, const cv::Mat& sheet) {
  const cv::Rect area = padded(pixels_of(box), 2) & cv::Rect({}, blank.size());
  Changes sum;
  for (int y = area.y; y < area.br().y; ++y) {
    const cv::Vec3i row = row_changes(blank.ptr(y, area.x), sheet.ptr(y, area.x), area.width);
    sum = {sum.blank + row[0], sum.sheet + row[1], sum.both + row[2]};
  }
  return sum;
}

// The stretches of print that vouch for an option's place, from left to right.
std::vector<Changes> stretches_of(const OptionPlace& option, const cv::Mat& blank, const cv::Mat& sheet) {
  const Box beside{option.at.x - 4, option.at.y - 2, option.at.width + 14, option.at.height + 4};
  const Box& words = option.sentence.empty() ? beside : option.sentence;
  const int count = std::max(1, static_cast<int>(words.width / kStretchMm));
  std::vector<Changes> stretches;
  for (int k = 0; k < count; ++k) {
    const Changes changes = changes_in(
        {words.x + k * words.width / count, words.y, words.width / count, words.height}, blank, sheet);
    if (changes.blank > kLeastPrint) stretches.push_back(changes);
  }
  return stretches;
}

// How much of the digit's or box's ink is there. A pen only adds to it.
double digit_ink(const OptionPlace& option, const cv::Mat& blank, const cv::Mat& sheet) {
  const cv::Rect area = padded(pixels_of(option.at), 1) & cv::Rect({}, blank.size());
  if (area.empty()) return 0;
  cv::Mat near;
  cv::dilate(sheet(area), near, {});
  return (cv::sum(cv::min(near, blank(area)))[0] + 1) / (cv::sum(blank(area))[0] + 1);
}

bool off_the_scan(const OptionPlace& option, const Mapping& mapping) {
  constexpr double kRoomForAMarkMm = 1.5;
  const Box room = option.at.grown(kRoomForAMarkMm);
  const cv::Rect2f scan(0, 0, 1, 1);
  return !scan.contains(mapping.on_scan({room.x, room.y})) ||
         !scan.contains(mapping.on_scan({room.right(), room.bottom()}));
}

struct OptionSight {
  std::vector<Changes> stretches;
  double digit = 0;
};

ItemView view_option(const OptionSight& sight, double usual_match, double usual_digit) {
  if (sight.digit < kLeastDigitInk * usual_digit) return ItemView::hidden;
  int bare = 0;
  int other = 0;
  for (const Changes& stretch : sight.stretches) {
    if (stretch.match() >= kLeastMatch * usual_match) continue;
    ++(stretch.sheet < 0.3 * usual_match * usual_match * stretch.blank ? bare : other);
  }
  if (bare > 0) return ItemView::hidden;
  const bool lost_at_digit = other > 0 && sight.stretches.front().match() < kLeastMatch * usual_match;
  return lost_at_digit || other * 2 > static_cast<int>(sight.stretches.size()) ? ItemView::misfit
                                                                               : ItemView::clear;
}

}  // namespace

std::vector<ItemView> view_items(const Fit& fit, const Reference& blank, const LayoutPage& page) {
  std::vector<OptionSight> sights;
  // The floors keep a page that is faint or lost throughout from vouching for itself.
  std::vector<double> matches{0.25};
  std::vector<double> digits{0.4};
  for (const ItemPlace& item : page.items) {
    for (const OptionPlace& option : item.options) {
      sights.push_back({stretches_of(option, blank.ink(), fit.ink), digit_ink(option, blank.ink(), fit.ink)});
      for (const Changes& stretch : sights.back().stretches) matches.push_back(stretch.match());
      digits.push_back(sights.back().digit);
    }
  }
  const double usual_match = std::max(matches[0], quantile(matches, 0.6));
  const double usual_digit = std::max(digits[0], quantile(digits, 0.6));
  std::vector<ItemView> views(page.items.size(), ItemView::clear);
  auto sight = sights.begin();
  for (size_t k = 0; k < views.size(); ++k) {
    for (const OptionPlace& option : page.items[k].options) {
      const ItemView view = view_option(*sight++, usual_match, usual_digit);
      if (views[k] != ItemView::hidden && view != ItemView::clear) views[k] = view;
      if (off_the_scan(option, fit.mapping)) views[k] = ItemView::hidden;
    }
  }
  return views;
}

}  // namespace formtally
