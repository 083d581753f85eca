#include "stickers/label_picture.h"

#include <algorithm>
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "align/components.h"
#include "stickers/ink_patches.h"

namespace formtally {
namespace {

constexpr int kMostLabelTilt = 20;  // Degrees.
constexpr double kLabelPxPerMm = kLabelDpi / kMmPerInch;
constexpr double kLowestRowMm = 1.2;
constexpr double kHighestRowMm = 10;
constexpr size_t kMostLabelRows = 8;
constexpr double kLabelMarginMm = 2;
constexpr double kLeastGlyphFill = 0.15;  // Of its box. An outline has less.

cv::Mat printed_part(const cv::Mat& grey) { return grey < 255 - kPrintedDarkness; }

// Whitens each piece of ink that has its middle outside `wanted`, or is a line rather than a letter.
cv::Mat only_ink_within(const cv::Mat& grey, const cv::Mat& wanted) {
  cv::Mat kept = cv::Mat::zeros(grey.size(), CV_8U);
  for (const Component& piece : components_of(printed_part(grey))) {
    const cv::Rect& box = piece.at;
    const bool is_line = piece.area < kLeastGlyphFill * box.area();
    const bool runs_out = (box & cv::Rect(1, 1, grey.cols - 2, grey.rows - 2)) != box;
    if (is_line || runs_out || wanted.at<uchar>(cv::Point(piece.centre())) == 0) continue;
    piece.paint(kept);
  }
  cv::dilate(kept, kept, cv::Mat::ones(5, 5, CV_8U));  // Keeps the letters' grey edges.
  return grey | ~kept;
}

cv::Mat on_white_paper(const cv::Mat& grey) {
  const int widest_stroke = cvRound(3 * kLabelPxPerMm);
  cv::Mat paper;
  cv::morphologyEx(grey, paper, cv::MORPH_CLOSE, cv::Mat::ones(widest_stroke, widest_stroke, CV_8U));
  cv::Mat white;
  cv::divide(grey, cv::max(paper, 1), white, 255);
  return white;
}

// The tilt at which the ink falls into the sharpest rows.
double tilt_of_rows(const cv::Mat& grey) {
  std::vector<cv::Point> ink;
  cv::findNonZero(printed_part(grey), ink);
  std::pair<double, int> best = {0, 0};
  for (int degrees = -kMostLabelTilt; degrees <= kMostLabelTilt; ++degrees) {
    const double slope = std::tan(degrees * std::numbers::pi / 180);
    std::vector<double> rows(grey.rows + 2 * grey.cols);
    for (const cv::Point p : ink) ++rows[cvRound(p.y - slope * p.x) + grey.cols];
    best = std::max(best, {cv::norm(rows), degrees});
  }
  return best.second;
}

}  // namespace

cv::Mat label_picture(const cv::Mat& scan, const Mapping& mapping, const TypedText& text,
                      const std::vector<cv::Rect>& codes) {
  Box area;
  for (const cv::Rect& part : text.reach) area = united(area, patch_box(part).grown(kLabelMarginMm));
  const auto pixels_of = [&](const cv::Rect& part) {
    const Box box = patch_box(part);
    return cv::Rect2d(cv::Point2d(box.x - area.x, box.y - area.y) * kLabelPxPerMm,
                      cv::Size2d(box.width, box.height) * kLabelPxPerMm);
  };
  cv::Mat picture = on_white_paper(mapping.warp(scan, area, kLabelDpi));
  for (const cv::Rect& code : codes) cv::rectangle(picture, pixels_of(code), 255, cv::FILLED);
  cv::Mat wanted = cv::Mat::zeros(picture.size(), CV_8U);
  for (const cv::Rect& part : text.reach) cv::rectangle(wanted, pixels_of(part), 255, cv::FILLED);
  picture = only_ink_within(picture, wanted);
  if (!text.upright) cv::rotate(picture, picture, cv::ROTATE_90_CLOCKWISE);
  return picture;
}

std::vector<cv::Mat> label_rows(const cv::Mat& grey) {
  const cv::Mat level = straightened(grey, tilt_of_rows(grey), 1);
  const cv::Mat ink = printed_part(level);
  std::vector<cv::Mat> rows;
  for (int y = 0; y < ink.rows && rows.size() < kMostLabelRows; ++y) {
    const int top = y;
    while (y < ink.rows && cv::countNonZero(ink.row(y)) > 0) ++y;
    const double height = (y - top) / kLabelPxPerMm;
    if (height < kLowestRowMm || height > kHighestRowMm) continue;
    const cv::Rect tight = cv::boundingRect(ink.rowRange(top, y)) + cv::Point(0, top);
    rows.push_back(level((tight + cv::Size(2, 2) - cv::Point(1, 1)) & cv::Rect({}, level.size())).clone());
  }
  return rows;
}

}  // namespace formtally
