#include "learn/printed_page.h"

#include <opencv2/imgproc.hpp>

#include "learn/ocr.h"
#include "learn/page_ink.h"
#include "learn/page_units.h"
#include "learn/skew.h"
#include "learn/text_lines.h"

namespace formtally {
namespace {

// Long sides, from A5 to A3 with a scanner's margin; and midway between Letter and A4.
constexpr double kShortestSheet = 190;
constexpr double kLongestSheet = 460;
constexpr double kUsualSheet = 290;
// Dirt on the scanner's glass draws a line down most of the sheet.
constexpr double kShortestStreak = 50;
constexpr int kBlotGrey = 70;
// Upright print is read with a confidence near 0.9, and print upside down near 0.3.
constexpr double kSurelyUpright = 0.75;
// No form has so much text on a page. It bounds the time spent on a photograph or a newspaper.
constexpr double kMostTextAPage = 20000;

struct Scan {
  cv::Mat grey;
  cv::Mat white;
  cv::Mat unstreaked;
  double scale = 1;  // From the picture that was given.
};

Scan at_layout_dpi(const cv::Mat& grey, double dpi) {
  Scan scan{.grey = grey, .scale = kLayoutDpi / likely_dpi(grey.size(), dpi)};
  if (std::abs(scan.scale - 1) < 0.002) {
    scan.scale = 1;
  } else {
    const auto scaled = [&](int side) { return std::max(layout_px(1), int(std::lround(side * scan.scale))); };
    cv::resize(grey, scan.grey, {scaled(grey.cols), scaled(grey.rows)}, 0, 0,
               scan.scale < 1 ? cv::INTER_AREA : cv::INTER_CUBIC);
  }
  scan.white = whitened(scan.grey);
  scan.unstreaked = scan.white.clone();
  erase_upright_lines(scan.unstreaked, kShortestStreak);
  return scan;
}

PrintedPage turned(const Scan& scan, double degrees) {
  const bool sideways = std::lround(degrees / 90) % 2 != 0;
  const cv::Size size = sideways ? cv::Size(scan.grey.rows, scan.grey.cols) : scan.grey.size();
  const cv::Point2f centre((scan.grey.cols - 1) / 2.F, (scan.grey.rows - 1) / 2.F);
  cv::Matx23d turn = cv::getRotationMatrix2D(centre, degrees, 1);
  turn(0, 2) += (size.width - scan.grey.cols) / 2.0;
  turn(1, 2) += (size.height - scan.grey.rows) / 2.0;
  const auto warp = [&](const cv::Mat& picture, int border) {
    cv::Mat result;
    if (degrees == 0) return picture.clone();
    cv::warpAffine(picture, result, turn, size, cv::INTER_LINEAR, border, 255);
    return result;
  };
  const double shift = (scan.scale - 1) / 2;
  PrintedPage page{.picture = warp(scan.grey, cv::BORDER_CONSTANT),
                   .from_scan = turn * cv::Matx33d(scan.scale, 0, shift, 0, scan.scale, shift, 0, 0, 1),
                   .width = size.width / kLayoutPxPerMm,
                   .height = size.height / kLayoutPxPerMm,
                   .ink = inked(warp(scan.white, cv::BORDER_CONSTANT)),
                   .text = warp(scan.unstreaked, cv::BORDER_CONSTANT)};
  page.shapes = find_shapes(page.ink, page.text);
  page.lines = find_text_lines(page.shapes);
  // Whitening takes the middle of a blot for dark paper.
  page.ink |= evenly_lit(page.picture) < kBlotGrey;
  return page;
}

struct Legibility {
  double as_it_lies = 0;
  double upside_down = 0;
};

// Reads the start of a few of the longest lines both ways up.
Legibility legibility_of(const PrintedPage& page) {
  constexpr size_t kSamples = 6;
  constexpr double kSampleWidth = 45;
  std::vector<Box> samples;
  for (const TextLine& line : page.lines) samples.push_back(line.at);
  std::stable_sort(samples.begin(), samples.end(),
                   [](const Box& a, const Box& b) { return a.width > b.width; });
  samples.resize(std::min(samples.size(), kSamples));
  Legibility sum;
  double count = 0;
  for (Box sample : samples) {
    sample.width = std::min(sample.width, kSampleWidth);
    const cv::Mat strip = page.text(layout_rect(sample, page.text));
    cv::Mat flipped;
    cv::flip(strip, flipped, -1);
    sum.as_it_lies += read_text_line(strip, layout_box({{}, strip.size()})).confidence;
    sum.upside_down += read_text_line(flipped, layout_box({{}, strip.size()})).confidence;
    if (++count >= 2 && std::max(sum.as_it_lies, sum.upside_down) > kSurelyUpright * count) break;
  }
  return count == 0 ? sum : Legibility{sum.as_it_lies / count, sum.upside_down / count};
}

}  // namespace

double likely_dpi(cv::Size picture, double dpi) {
  const double inches_by_dpi = std::max(picture.width, picture.height) * kMmPerInch;
  const bool plausible =
      dpi > 0 && inches_by_dpi / dpi >= kShortestSheet && inches_by_dpi / dpi <= kLongestSheet;
  return plausible ? dpi : inches_by_dpi / kUsualSheet;
}

PrintedPage read_printed_page(const cv::Mat& grey, double dpi) {
  const Scan scan = at_layout_dpi(grey, dpi);
  const double angle = levelling_angle(inked(scan.unstreaked));
  PrintedPage page = turned(scan, angle);
  const Legibility legibility = legibility_of(page);
  if (legibility.upside_down > legibility.as_it_lies) page = turned(scan, angle + 180);
  double length = 0;
  for (TextLine& line : page.lines) {
    length += line.at.width;
    if (length > kMostTextAPage) break;
    line.words = read_text_line(page.text, line.at).words;
  }
  return page;
}

}  // namespace formtally
