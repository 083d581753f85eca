#pragma once

#include <opencv2/imgproc.hpp>

#include "learn/gather.h"
#include "learn/page_units.h"
#include "learn/retouch.h"
#include "specimen/damage.h"
#include "specimen/marks.h"
#include "specimen/printing.h"
#include "specimen/scanner.h"

namespace formtally {

// Half a sheet, for speed.
inline const specimen::Style kShortSheet{.page_height = 200, .usual_breaks = false};

// The first page of a printing, filled in and scanned again and again.
class FilledCopies {
 public:
  explicit FilledCopies(const std::string& variant, const specimen::Style& style = kShortSheet)
      : printing_(specimen::typeset(variant, style)),
        blank_(specimen::print_page(printing_, 0, kLayoutDpi)) {}

  const LayoutPage& page() const { return printing_.layout.pages[0]; }
  specimen::Random& random() { return random_; }

  // Everyone chooses the first option of every item, unless `varied`.
  specimen::Paper filled(const std::string& kind, bool varied = false) {
    specimen::Paper paper = blank_.copy();
    specimen::Hand hand = specimen::random_hand(random_);
    hand.pen = {};
    size_t option = 0;
    for (const ItemPlace& item : page().items)
      specimen::draw_mark(paper, kind, item, varied ? option++ % 4 : 0, hand, random_);
    return paper;
  }

  ScannedPage scanned(const specimen::Paper& paper) {
    const specimen::Scanner scanner{
        .tones = specimen::Tones::bilevel, .skew = random_.within(3), .slip = 0.4};
    return {specimen::scan(paper, scanner, random_), scanner.dpi};
  }

  Composite composite() const { return Composite(Reference(blank_.image, page().width)); }

  Printing retouched(const cv::Mat& picture, int copies) const {
    Printing printing{.layout = printing_.layout, .pictures = {picture}};
    printing.layout.pages.resize(1);
    retouch(printing, {copies});
    return printing;
  }

  // In square millimetres.
  double ink_added(const cv::Mat& picture) const { return ink_beyond(picture, blank_.image); }
  double print_lost(const cv::Mat& picture) const { return ink_beyond(blank_.image, picture); }

 private:
  static double ink_beyond(const cv::Mat& picture, const cv::Mat& other) {
    const cv::Rect both = cv::Rect({}, picture.size()) & cv::Rect({}, other.size());
    cv::Mat near;
    cv::dilate(other(both) < 190, near, cv::Mat::ones(7, 7, CV_8U));
    return cv::countNonZero((picture(both) < 128) & ~near) / (kLayoutPxPerMm * kLayoutPxPerMm);
  }

  specimen::Printing printing_;
  specimen::Paper blank_;
  specimen::Random random_{1};
};

}  // namespace formtally
