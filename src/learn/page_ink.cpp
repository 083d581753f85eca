#include "learn/page_ink.h"

#include <opencv2/imgproc.hpp>

#include "align/components.h"
#include "learn/masks.h"
#include "learn/page_units.h"

namespace formtally {
namespace {

// Wider than any stroke of print, and narrower than the band behind a shaded heading.
constexpr double kPaperReach = 2.5;
// Halftone dots are smaller than a full stop, and far more crowded than dirt.
constexpr double kHalftoneDot = 0.36;
constexpr double kHalftoneDotsPerMm2 = 0.9;
// The least band that holds a heading in white letters.
constexpr double kDarkBandWidth = 20;
constexpr double kDarkBandHeight = 3.5;

cv::Mat block(int width, int height) { return cv::Mat::ones(height | 1, width | 1, CV_8U); }

// A black-and-white scanner renders shading as dots, which a blur turns back into grey.
void melt_halftone(cv::Mat& grey) {
  const int cell = layout_px(1);
  cv::Mat dots = cv::Mat::zeros(grey.rows / cell + 1, grey.cols / cell + 1, CV_32F);
  for (const Component& piece : components_of(grey < 150)) {
    if (std::max(piece.at.width, piece.at.height) <= layout_px(kHalftoneDot))
      dots.at<float>(piece.at.y / cell, piece.at.x / cell) += 1;
  }
  cv::blur(dots, dots, {9, 3});
  cv::Mat shaded = dots > kHalftoneDotsPerMm2;
  if (cv::countNonZero(shaded) == 0) return;
  cv::morphologyEx(shaded, shaded, cv::MORPH_CLOSE, block(15, 3));
  cv::dilate(shaded, shaded, block(5, 3));
  cv::resize(shaded, shaded, {}, cell, cell, cv::INTER_NEAREST);
  cv::Mat melted;
  cv::GaussianBlur(grey, melted, {}, 1.7);
  melted.copyTo(grey, shaded(cv::Rect({}, grey.size())));
}

void invert_dark_bands(cv::Mat& grey) {
  constexpr int kStep = 3;
  cv::Mat small, bands;
  cv::resize(grey, small, {}, 1.0 / kStep, 1.0 / kStep, cv::INTER_AREA);
  const cv::Mat dark = small < 110;
  cv::morphologyEx(dark, bands, cv::MORPH_CLOSE, block(layout_px(1) / kStep, layout_px(1) / kStep));
  cv::morphologyEx(bands, bands, cv::MORPH_OPEN,
                   block(layout_px(kDarkBandWidth) / kStep, layout_px(kDarkBandHeight) / kStep));
  std::vector<std::vector<cv::Point>> outlines;
  cv::findContours(bands, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  for (auto& outline : outlines) {
    const cv::Rect around = cv::boundingRect(outline);
    const bool solid = cv::mean(dark(around), bands(around))[0] > 0.7 * 255;
    if (!solid || around.height > small.rows / 4) continue;  // Large type, or the scanner's lid.
    for (cv::Point& corner : outline) corner = corner * kStep + cv::Point(1, 1);
    cv::Mat inside = cv::Mat::zeros(grey.size(), CV_8U);
    cv::fillPoly(inside, std::vector{outline}, 255);
    cv::bitwise_not(grey, grey, inside);
    cv::polylines(grey, outline, true, 255, 2 * kStep + 1);
  }
}

// `along` is one pixel in the lines' direction.
void erase_lines(cv::Mat& white, double length, cv::Size along) {
  const auto crosswise = [&](int pixels) { return block(along.height * pixels, along.width * pixels); };
  const cv::Mat ink = inked(white);
  cv::Mat lines = runs_in(ink, along * layout_px(length));
  if (cv::countNonZero(lines) == 0) return;
  // A line that slants a little, or is ragged, has shorter runs beside its core.
  const cv::Size reach = along * (layout_px(length) / 2) + cv::Size(along.height, along.width) * 2;
  const cv::Mat fringe = runs_in(ink, along * layout_px(3.5)) & spread_mask(lines, reach.width, reach.height);
  cv::dilate(lines | fringe, lines, crosswise(3));
  cv::Mat crossing;
  cv::morphologyEx(ink & ~lines, crossing, cv::MORPH_CLOSE, crosswise(layout_px(0.75)));
  white.setTo(255, lines & ~crossing);
}

}  // namespace

cv::Mat evenly_lit(const cv::Mat& grey) {
  // In millimetres, as are the pixels of `light`: taller than any band of shading.
  constexpr int kLightReach = 19;
  cv::Mat light, even;
  cv::resize(grey, light, {std::max(1, grey.cols / layout_px(1)), std::max(1, grey.rows / layout_px(1))}, 0,
             0, cv::INTER_AREA);
  cv::morphologyEx(light, light, cv::MORPH_CLOSE, block(kLightReach, kLightReach));
  cv::resize(cv::max(light, 60), light, grey.size());
  cv::divide(grey, light, even, 255);
  return even;
}

cv::Mat whitened(const cv::Mat& grey) {
  cv::Mat plain = evenly_lit(grey);
  melt_halftone(plain);
  invert_dark_bands(plain);
  cv::Mat paper;
  cv::morphologyEx(plain, paper, cv::MORPH_CLOSE, block(layout_px(kPaperReach), layout_px(kPaperReach)));
  // Noise in what is nearly black must not be lifted into print.
  cv::divide(cv::max(plain, 30), cv::max(paper, 30), plain, 255);
  return plain;
}

cv::Mat inked(const cv::Mat& white) {
  cv::Mat ink;
  const double split = cv::threshold(white, ink, 0, 255, cv::THRESH_BINARY_INV | cv::THRESH_OTSU);
  // On a page with no print, the split falls within the paper's grain or show-through.
  return white < std::clamp(split + 10, 140.0, 195.0);
}

double thickness_at(const cv::Mat& ink, const Box& digit) {
  const cv::Rect around = layout_rect(digit.grown(0.3), ink);
  if (around.empty()) return 0;
  cv::Mat alone, depth;
  cv::copyMakeBorder(ink(around), alone, 1, 1, 1, 1, cv::BORDER_CONSTANT | cv::BORDER_ISOLATED);
  cv::distanceTransform(alone, depth, cv::DIST_L2, cv::DIST_MASK_3);
  return (2 * cv::norm(depth, cv::NORM_INF) - 1) / std::max(1, layout_px(digit.height));
}

bool is_filled_in(double thickness, double usual) {
  constexpr double kThickestStroke = 0.45;
  // Bold type on a photocopy is as thick as that throughout.
  constexpr double kMostOverUsual = 1.7;
  return thickness > std::max(kThickestStroke, kMostOverUsual * usual);
}

void erase_upright_lines(cv::Mat& white, double length) { erase_lines(white, length, {0, 1}); }

void erase_level_lines(cv::Mat& white, double length) { erase_lines(white, length, {1, 0}); }

}  // namespace formtally
