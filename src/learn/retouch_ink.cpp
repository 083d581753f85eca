#include "learn/retouch_ink.h"

#include <opencv2/imgproc.hpp>

#include "learn/page_units.h"
#include "learn/retouch_creases.h"

namespace formtally {
namespace {

constexpr double kWidestPrintedStroke = 2.5;
constexpr int kDarkestShading = 160;
// Against the darkest print. Lower, the letters of a blurred scan would run together.
constexpr double kInkContrast = 0.38;
// No pen stroke runs so far dead straight, but for an underline.
constexpr double kShortestUprightRule = 18;
constexpr double kShortestLevelRule = 20;

cv::Mat straight_runs(const cv::Mat& ink, cv::Size run) {
  return runs_in(run.width > 1 ? spread_mask(ink, 0, 1) : spread_mask(ink, 1, 0), run);
}

bool lies_along_an_option(const Box& line, const ItemPlace& item) {
  return std::ranges::any_of(item.options, [&](const OptionPlace& option) {
    const Box near = united(option.at, option.sentence).grown(4);
    return shared_height(line, near) > 0 && shared_width(line, near) > line.width - 1;
  });
}

bool runs_among_options(const Box& line, const ItemPlace& item) {
  const Box options = options_extent(item).grown(1);
  return shared_height(line, options) > 0 &&
         shared_width(line, options) > std::min(line.width, options.width) / 2;
}

// A level line along one option is an underline, or a loop round it. So is any other among the options, whose
// sentence the pen may have cut short, unless most items have such lines as the rows of a table do.
cv::Mat level_rules(const cv::Mat& ink, const LayoutPage& page, bool one_persons) {
  cv::Mat level = straight_runs(ink, {layout_px(kShortestLevelRule), 1});
  std::vector<Component> lines = components_of(level);
  const auto erase_where = [&](const auto& is_pen) {
    std::erase_if(lines, [&](const Component& line) {
      const bool pen = std::ranges::any_of(
          page.items, [&](const ItemPlace& item) { return is_pen(layout_box(line.at), item); });
      if (pen) line.paint(level, 0);
      return pen;
    });
  };
  erase_where(lies_along_an_option);
  const auto is_ruled = [&](const ItemPlace& item) {
    return std::ranges::any_of(
        lines, [&](const Component& line) { return runs_among_options(layout_box(line.at), item); });
  };
  if (one_persons && 2 * std::ranges::count_if(page.items, is_ruled) <= std::ssize(page.items))
    erase_where(runs_among_options);
  return level;
}

double darkest_print(const cv::Mat& darkness) {
  std::vector<double> levels;
  for (int y = 0; y < darkness.rows; y += 7) {
    for (int x = 0; x < darkness.cols; x += 3) {
      if (darkness.at<uchar>(y, x) > 60) levels.push_back(darkness.at<uchar>(y, x));
    }
  }
  return levels.empty() ? 255 : rank_value(levels, 0.9);
}

}  // namespace

BlankInk::BlankInk(const cv::Mat& picture, const LayoutPage& page, bool one_persons) {
  const int side = layout_px(kWidestPrintedStroke) | 1;
  cv::morphologyEx(picture, paper, cv::MORPH_CLOSE, cv::Mat::ones(side, side, CV_8U));
  // Shading is wide and light; what is narrow or dark is a scribble.
  cv::morphologyEx(paper, paper, cv::MORPH_CLOSE, cv::Mat::ones(1, 5 * side, CV_8U));
  paper.setTo(255, paper < kDarkestShading);
  darkness = paper - picture;
  ink_level = kInkContrast * darkest_print(darkness);
  ink = darkness > ink_level;
  creases = empty_mask();
  if (one_persons) {
    const Creases lines(darkness, page);
    paper -= cv::min(lines.tone, darkness);
    creases = ink & (darkness <= lines.tone);
    ink &= ~(lines.alone & creases);
  }
  cv::Mat upright = straight_runs(ink, {1, layout_px(kShortestUprightRule) | 1});
  rules = level_rules(ink, page, one_persons);
  whole_rules = rules | upright;
  // A digit or box must stay one piece. Boxes set one above the other even make a line of their sides.
  for (const ItemPlace& item : page.items) {
    for (const OptionPlace& option : item.options) part_of(upright, option.at.grown(0.5)) = 0;
  }
  rules |= upright;

  pieces = components_of(ink & ~rules);
  std::vector<double> heights;
  for (const Component& piece : pieces) {
    if (piece.at.height > layout_px(1.2) && piece.at.height < layout_px(5))
      heights.push_back(piece.at.height);
  }
  cap_height = heights.empty() ? layout_px(2.5) : rank_value(heights, 0.78);
}

cv::Mat BlankInk::mask_of(const std::vector<bool>& chosen) const {
  cv::Mat mask = empty_mask();
  for (size_t k = 0; k < pieces.size(); ++k) {
    if (chosen[k]) pieces[k].paint(mask);
  }
  return mask;
}

std::vector<bool> BlankInk::pieces_touching(const cv::Mat& mask) const {
  std::vector<bool> touching;
  touching.reserve(pieces.size());
  for (const Component& piece : pieces) touching.push_back(piece.shared_with(mask) > 0);
  return touching;
}

}  // namespace formtally
