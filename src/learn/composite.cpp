#include "learn/composite.h"

#include <opencv2/imgproc.hpp>

#include "align/components.h"
#include "align/fit.h"
#include "align/streaks.h"
#include "learn/masks.h"
#include "learn/page_units.h"
#include "learn/paper_corners.h"

namespace formtally {
namespace {

// Copies are aligned to about this. Without the slack, each one would shave the letters thinner.
constexpr double kAlignmentSlack = 0.17;
constexpr size_t kLightestKept = 3;
// No print is solid over so wide an area; a scanner's lid or the desk under a photograph is.
constexpr double kThinnestSurround = 4;
constexpr int kLightestSurround = 40;
constexpr int kPlainPrint = 100;

// How many copies may lack a piece of print, through a sticker or a fold, before it is left out.
size_t copies_excused(int copies) { return copies >= 9 ? 2 : copies >= 4 ? 1 : 0; }

// A streak that drifts from copy to copy is common to them only in stretches. Left in the blank, those would
// hide the margins, which is where a sheet's streak is told from a pen's stroke.
void clear_end_margins(cv::Mat& ink) {
  constexpr double kLeastPrintInARow = 3;
  constexpr double kGreyEdge = 1.5;
  const auto has_print = [&](int y) {
    return cv::countNonZero(ink.row(y) > kPlainPrint) > layout_px(kLeastPrintInARow);
  };
  int top = 0;
  int bottom = ink.rows;
  while (top < bottom && !has_print(top)) ++top;
  while (bottom > top && !has_print(bottom - 1)) --bottom;
  if (const int end = top - layout_px(kGreyEdge); end > 0) ink.rowRange(0, end) = 0;
  if (const int start = bottom + layout_px(kGreyEdge); start < ink.rows) ink.rowRange(start, ink.rows) = 0;
}

// 255 around print that one copy lacks, under a sticker or beyond a tear. Two people's marks may coincide
// too, but not as a crowd of letters.
cv::Mat lost_on_one_copy(const cv::Mat& lightest, const cv::Mat& next) {
  constexpr double kTallestLetter = 5;
  constexpr double kCrowdReach = 14;
  constexpr int kLeastCrowd = 12;
  constexpr int kAnyPrint = 50;
  const cv::Mat common = lightest > kAnyPrint;
  std::vector<Component> words = components_of(next > kPlainPrint);
  std::erase_if(words, [&](const Component& piece) {
    return piece.at.height < layout_px(1.2) || piece.at.height > layout_px(kTallestLetter) ||
           4 * piece.area < piece.at.area() || 2 * piece.shared_with(common) > piece.area;
  });
  cv::Mat lost = cv::Mat::zeros(next.size(), CV_8U);
  for (const Component& word : words) {
    const Box at = layout_box(word.at);
    const cv::Rect near = layout_rect(at.grown(kCrowdReach), lost);
    int letters = 0;
    // The slack of the alignment runs the letters of a word together.
    for (const Component& other : words) letters += ((other.at & near).width + layout_px(1)) / layout_px(2);
    // Out to the digits and boxes, and to the rows that the edge cuts through.
    if (letters >= kLeastCrowd)
      part_of(lost, {at.x - kCrowdReach, at.y - 3, at.width + 2 * kCrowdReach, at.height + 6}) = 255;
  }
  return lost;
}

void erase_surround(cv::Mat& ink) {
  constexpr int kStep = 4;
  cv::Mat solid;
  cv::resize(ink, solid, {}, 1.0 / kStep, 1.0 / kStep, cv::INTER_AREA);
  const int side = layout_px(kThinnestSurround) / kStep | 1;
  cv::morphologyEx(solid > kLightestSurround, solid, cv::MORPH_OPEN, cv::Mat::ones(side, side, CV_8U));
  for (const Component& piece : components_of(solid)) {
    const cv::Rect& area = piece.at;
    const bool at_edge =
        area.x < side || area.y < side || area.br().x > solid.cols - side || area.br().y > solid.rows - side;
    // Shaded print stays, also when a desk runs all the way around it.
    if (!at_edge) piece.paint(solid, 0);
  }
  cv::dilate(solid, solid, cv::Mat::ones(5, 5, CV_8U));
  cv::resize(solid, solid, ink.size(), 0, 0, cv::INTER_NEAREST);
  ink.setTo(0, solid);
}

// A photographed sheet is narrower at one end, so that its columns of options lean. This squares it up.
// `turn` levels the lines of `ink`, which is the page at some scale.
std::optional<Reference> squared_up(const ScannedPage& page, const cv::Mat& ink, const cv::Matx23d& turn) {
  std::optional<Corners> corners = paper_corners(page.grey);
  if (!corners) return std::nullopt;
  const auto from_top_left = [&](cv::Point2f corner) {
    const cv::Vec2d turned = turn * cv::Vec3d(corner.x, corner.y, 1);
    return turned[0] + turned[1];
  };
  std::rotate(corners->begin(), std::ranges::min_element(*corners, {}, from_top_left), corners->end());
  const auto side = [&](size_t k) { return cv::norm((*corners)[k] - (*corners)[(k + 1) % 4]); };
  const cv::Size2d in_scan((side(0) + side(2)) / 2, (side(1) + side(3)) / 2);
  const double scale = 1.0 * ink.cols / page.grey.cols;
  for (cv::Point2f& corner : *corners) corner *= scale;
  const cv::Size2f size = in_scan * scale;
  const Corners square{{{0, 0}, {size.width, 0}, {size.width, size.height}, {0, size.height}}};
  cv::Mat flat;
  cv::warpPerspective(ink, flat, cv::getPerspectiveTransform(corners->data(), square.data()), size);
  return Reference(~flat, in_scan.width * kMmPerInch / likely_dpi(in_scan, page.dpi));
}

}  // namespace

Reference stand_in(const ScannedPage& page, const Sheet& sheet) {
  const cv::Size from = sheet.ink.size();
  const cv::Size to = sheet.sideways ? cv::Size(from.height, from.width) : from;
  cv::Matx23d turn =
      cv::getRotationMatrix2D(cv::Point2f(from) / 2, sheet.tilt + (sheet.sideways ? 90 : 0), 1);
  turn(0, 2) += (to.width - from.width) / 2.0;
  turn(1, 2) += (to.height - from.height) / 2.0;
  if (std::optional<Reference> square = squared_up(page, sheet.ink, turn)) return std::move(*square);
  cv::Mat level;
  cv::warpAffine(sheet.ink, level, turn, to);
  const int pixels_across = sheet.sideways ? page.grey.rows : page.grey.cols;
  return {~level, pixels_across * kMmPerInch / likely_dpi(page.grey.size(), page.dpi)};
}

void Composite::add(const cv::Mat& grey) {
  if (grey.empty()) return;
  const std::optional<Fit> fit = fit_sheet(Sheet(grey), frame_);
  if (!fit) return;
  cv::Mat ink = ink_of(grey);
  remove_streaks(ink);
  ink = fit->mapping.warp(ink, {0, 0, frame_.size().width, frame_.size().height}, kLayoutDpi, 0);
  if (copies_++ == 0) sum_ = cv::Mat::zeros(ink.size(), CV_16U);
  cv::add(sum_, ink, sum_, cv::noArray(), CV_16U);

  const int slack = 2 * layout_px(kAlignmentSlack) + 1;
  cv::dilate(ink, ink, cv::getStructuringElement(cv::MORPH_ELLIPSE, {slack, slack}));
  for (cv::Mat& kept : lightest_) {
    const cv::Mat darker = cv::max(kept, ink);
    kept = cv::min(kept, ink);
    ink = darker;
  }
  if (lightest_.size() < kLightestKept) lightest_.push_back(ink);
}

cv::Mat Composite::picture() const {
  if (copies_ == 0) return {};
  cv::Mat mean;
  sum_.convertTo(mean, CV_8U, 1.0 / copies_);
  cv::Mat ink = cv::min(mean, lightest_[copies_excused(copies_)]);
  if (copies_ == 3) {
    const cv::Mat of_two = cv::min(cv::Mat(mean * 1.5), lightest_[1]);
    of_two.copyTo(ink, lost_on_one_copy(lightest_[0], lightest_[1]));
  }
  erase_surround(ink);
  if (copies_ > 1) clear_end_margins(ink);
  return ~ink;
}

}  // namespace formtally
