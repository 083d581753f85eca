#include "learn/retouch_doubts.h"

#include <opencv2/imgproc.hpp>

#include "learn/page_units.h"

namespace formtally {
namespace {

// A level line no taller than this over its whole length may have been printed.
constexpr double kStraightestPenLine = 0.5;
constexpr double kUnderlineDrop = 1;
constexpr double kShortestPrintedUnderline = 6;
// Over so many cap heights of a line, no words have this much more ink than the densest of most sentences.
constexpr double kScribbleWindow = 4;
constexpr double kDensestPrint = 1.35;
// The reader allows for print that is this much bolder than the blank's, and sees no ink there.
constexpr double kHiddenByPrint = 0.34;
// In square millimetres: more ink than dust leaves on a digit or box, and the least that is noticed.
constexpr double kLeastSmallMark = 0.45;
constexpr double kLeastNoticed = 0.45;

// A line that runs off the edge of the view is part of something larger, such as a loop.
bool has_straight_line(const cv::Mat& lines, const cv::Mat& strokes) {
  std::vector<std::vector<cv::Point>> outlines;
  cv::findContours(lines & strokes, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  return std::ranges::any_of(outlines, [&](const std::vector<cv::Point>& outline) {
    const cv::Rect line = cv::boundingRect(outline);
    const bool within =
        line.x > 0 && line.y > lines.rows / 3 && line.br().x < lines.cols && line.br().y < lines.rows;
    return within && line.width > layout_px(kShortestPrintedUnderline) &&
           line.height < layout_px(kStraightestPenLine);
  });
}

double area_of(const cv::Mat& mask) { return cv::countNonZero(mask) / (kLayoutPxPerMm * kLayoutPxPerMm); }

void doubt_where(LayoutPage& page, const std::string& trouble, const auto& applies) {
  for (ItemPlace& item : page.items) {
    for (const OptionPlace& option : item.options) {
      if (applies(option)) doubt_option(item, option, trouble);
    }
  }
}

}  // namespace

void doubt_option(ItemPlace& item, const OptionPlace& option, const std::string& trouble) {
  if (item.doubt.empty()) item.doubt = "On the few copies seen, option " + option.value + " " + trouble + ".";
}

void doubt_straight_underlines(LayoutPage& page, const SortedInk& sorted) {
  doubt_where(page, "has a line under it that may be print or pen", [&](const OptionPlace& option) {
    const Box words = option.sentence.grown(kUnderlineDrop);
    return has_straight_line(part_of(sorted.underlines, words), part_of(sorted.strokes, words));
  });
}

void doubt_scribbled_words(LayoutPage& page, const BlankInk& blank, const SortedInk& sorted,
                           const cv::Mat& kept) {
  const auto densest = [&](const OptionPlace& option) {
    cv::Mat share;
    cv::blur(part_of(kept, option.sentence.grown(0.3)), share,
             cv::Size2d(kScribbleWindow, 1) * blank.cap_height, {-1, -1},
             cv::BORDER_CONSTANT | cv::BORDER_ISOLATED);
    return cv::norm(share, cv::NORM_INF);
  };
  std::vector<double> densities;
  for (const ItemPlace& item : page.items)
    std::ranges::transform(item.options, std::back_inserter(densities), densest);
  const double usual = rank_value(densities);
  doubt_where(page, "has words that cannot be told from the pen's ink", [&](const OptionPlace& option) {
    return densest(option) > kDensestPrint * usual && area_of(part_of(sorted.strokes, option.sentence)) > 0;
  });
}

void doubt_marks_close_to_print(LayoutPage& page, const BlankInk& blank, const cv::Mat& kept) {
  doubt_where(page, "has pen ink too close to its print to be read", [&](const OptionPlace& option) {
    const auto taken_out = [&](double reach, int clearance) {
      const Box near = option.at.grown(reach);
      const cv::Mat print = part_of(kept, near) | part_of(blank.creases, near);
      return area_of(part_of(blank.ink, near) & ~spread_mask(print, clearance, clearance));
    };
    return taken_out(1, 1) > kLeastSmallMark && taken_out(3, layout_px(kHiddenByPrint)) < kLeastNoticed;
  });
}

}  // namespace formtally
