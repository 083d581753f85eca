#pragma once

#include <ZXing/BitMatrix.h>
#include <ZXing/MultiFormatWriter.h>

#include <opencv2/imgproc.hpp>

#include "specimen/printing.h"
#include "specimen/respondent.h"
#include "specimen/scanner.h"
#include "stickers/stickers.h"

namespace formtally {

constexpr double kStickerDpi = 300;

// A code on white, with modules of this many pixels.
inline cv::Mat code_sticker(ZXing::BarcodeFormat format, const std::string& text, int module) {
  const ZXing::BitMatrix bits = ZXing::MultiFormatWriter(format).setMargin(0).encode(text, 0, 0);
  cv::Mat picture(bits.height(), bits.width(), CV_8U);
  picture.forEach<uchar>([&](uchar& pixel, const int* at) { pixel = bits.get(at[1], at[0]) ? 0 : 255; });
  const cv::Size size(bits.width() * module, bits.height() == 1 ? 100 : bits.height() * module);
  cv::resize(picture, picture, size, 0, 0, cv::INTER_NEAREST);
  cv::copyMakeBorder(picture, picture, 24, 24, 40, 40, cv::BORDER_CONSTANT, 255);
  return picture;
}

inline cv::Mat text_sticker(const std::vector<std::string>& lines, const std::string& font, double points) {
  specimen::Printing label{.style = {.font = font, .page_width = 120, .page_height = 60}, .pages = {{}}};
  for (const std::string& line : lines) {
    label.pages[0].push_back(
        {.box = {5, 12 + 0.45 * points * label.pages[0].size()}, .text = line, .points = points});
  }
  const cv::Mat sheet = specimen::print_page(label, 0, kStickerDpi).image;
  const cv::Rect ink = cv::boundingRect(sheet < 128);
  return sheet(cv::Rect(ink.x - 30, ink.y - 30, ink.width + 60, ink.height + 60)).clone();
}

// The first page of a filled form, for stickers to be put on.
class StuckPage {
 public:
  explicit StuckPage(uint64_t seed, const specimen::Style& style = {})
      : random_(seed),
        printing_(specimen::typeset("qids-sr16-plain", style)),
        blank_(filled_blank(), printing_.style.page_width) {}

  const LayoutPage& places() const { return printing_.layout.pages[0]; }
  specimen::Random& random() { return random_; }

  void stick(const cv::Mat& sticker, Point centre, double degrees = 0) {
    cv::Mat_<double> turn = cv::getRotationMatrix2D(cv::Point2f(sticker.size()) / 2, degrees, 1);
    turn(0, 2) += centre.x * paper_.px_per_mm() - sticker.cols / 2.0;
    turn(1, 2) += centre.y * paper_.px_per_mm() - sticker.rows / 2.0;
    cv::warpAffine(sticker, paper_.image, turn, paper_.image.size(), cv::INTER_LINEAR,
                   cv::BORDER_TRANSPARENT);
  }

  struct Result {
    Stickers stickers;
    PageMarks marks;
    bool full_scan_used = false;
  };

  Result read(const specimen::Scanner& scanner, const IdRules& ids) {
    const cv::Mat grey = specimen::scan(paper_, scanner, random_);
    const std::optional<Fit> fit = fit_sheet(Sheet(grey), blank_);
    if (!fit) throw std::runtime_error("the page did not fit its blank");
    const AddedInk added = added_ink(*fit, blank_);
    Result result;
    const auto full = [&] {
      result.full_scan_used = true;
      return cv::Mat(grey);
    };
    result.stickers = read_stickers(*fit, added, places(), full, ids);
    result.marks = measure_marks(*fit, blank_, added, printing_.layout, 0, result.stickers.places);
    return result;
  }

 private:
  // Fills `paper_` and gives its blank.
  cv::Mat filled_blank() {
    std::vector<specimen::Paper> pages;
    for (size_t i = 0; i < printing_.pages.size(); ++i)
      pages.push_back(specimen::print_page(printing_, i, kStickerDpi));
    cv::Mat blank = pages[0].image.clone();
    specimen::fill_form(pages, printing_, specimen::random_respondent(Marking::circle, random_), random_);
    paper_ = pages[0];
    return blank;
  }

  specimen::Random random_;
  specimen::Printing printing_;
  specimen::Paper paper_;
  Reference blank_;
};

}  // namespace formtally
