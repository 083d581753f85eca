#include "stickers/ink_patches.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "align/components.h"

namespace formtally {
namespace {

constexpr int kCellPx = 12;     // 2 mm.
constexpr int kCodeWindow = 3;  // Cells: the smallest codes are about 6 mm wide.
// A code is about half ink. A pen's loop stays below this share, and the scanner's lid is above the next.
constexpr double kLeastCodeInk = 0.25;
constexpr double kMostCodeInk = 0.9;
// Borders between ink and paper for each pixel: 0.1 with modules of 1.5 mm, 0.03 along one straight edge.
constexpr double kLeastCodeEdges = 0.08;
constexpr int kLeastCodeWindows = 2;
constexpr int kLeastInkInCell = 6;

// A short code is square. Below these sizes and grains lie initials, dates and digits.
constexpr double kSmallestSquareCodeMm = 5.5;
constexpr double kShortestLongCodeMm = 12;
constexpr double kLongestCodeMm = 120;
constexpr double kLeastSquareGrain = 0.25;
constexpr double kLeastLongGrain = 0.35;

bool looks_like_a_code(const cv::Mat& ink) {
  const double shorter = std::min(ink.rows, ink.cols) / kWorkPxPerMm;
  const double longer = std::max(ink.rows, ink.cols) / kWorkPxPerMm;
  const bool square = shorter >= kSmallestSquareCodeMm && longer <= 1.35 * shorter;
  if (longer > kLongestCodeMm || (!square && longer < kShortestLongCodeMm)) return false;
  return grain_of(ink).strength >= (square ? kLeastSquareGrain : kLeastLongGrain);
}

cv::Mat grown_cells(const cv::Mat& cells) {
  cv::Mat grown;
  cv::dilate(cells, grown, cv::Mat());
  return grown;
}

// The pixels of each group of at least `least` cells.
std::vector<cv::Rect> cell_groups(const cv::Mat& cells, int least, cv::Size page) {
  std::vector<cv::Rect> groups;
  for (const Component& piece : components_of(cells)) {
    if (piece.area < least) continue;
    const cv::Rect pixels(piece.at.tl() * kCellPx, piece.at.br() * kCellPx);
    groups.push_back(pixels & cv::Rect({}, page));
  }
  return groups;
}

}  // namespace

Box patch_box(const cv::Rect& pixels) {
  return {pixels.x / kWorkPxPerMm, pixels.y / kWorkPxPerMm, pixels.width / kWorkPxPerMm,
          pixels.height / kWorkPxPerMm};
}

InkCells::InkCells(const Fit& fit, const AddedInk& added)
    : sheet_(fit.ink),
      strokes_(added.strokes),
      ink_(sheet_.rows / kCellPx + 1, sheet_.cols / kCellPx + 1, 0.F),
      edges_(ink_.size(), 0.F) {
  const cv::Rect inner(1, 1, sheet_.cols - 2, sheet_.rows - 2);
  const auto paper = [&](int x, int y) { return sheet_.at<uchar>(y, x) < kPrintedDarkness ? 1.F : 0.F; };
  for (const Trace& trace : added.traces) {
    for (const cv::Point p : trace.pixels) {
      if (!inner.contains(p) || paper(p.x, p.y) > 0) continue;
      ink_(p.y / kCellPx, p.x / kCellPx) += 1;
      edges_(p.y / kCellPx, p.x / kCellPx) +=
          paper(p.x - 1, p.y) + paper(p.x + 1, p.y) + paper(p.x, p.y - 1) + paper(p.x, p.y + 1);
    }
  }
}

std::vector<cv::Rect> InkCells::code_patches() const {
  constexpr double kCellArea = kCellPx * kCellPx;
  cv::Mat ink;
  cv::Mat edges;
  cv::blur(ink_, ink, {kCodeWindow, kCodeWindow});
  cv::blur(edges_, edges, {kCodeWindow, kCodeWindow});
  const cv::Mat dense = (ink > kLeastCodeInk * kCellArea) & (ink < kMostCodeInk * kCellArea) &
                        (edges > kLeastCodeEdges * kCellArea);
  if (cv::countNonZero(dense) < kLeastCodeWindows) return {};
  std::vector<cv::Rect> patches;
  const int least_cells = kCodeWindow * (kCodeWindow + kLeastCodeWindows - 1);
  for (const cv::Rect& group : cell_groups(grown_cells(dense), least_cells, sheet_.size())) {
    const cv::Rect patch = cv::boundingRect(strokes_(group)) + group.tl();
    if (looks_like_a_code(sheet_(patch))) patches.push_back(patch);
  }
  return patches;
}

std::vector<cv::Rect> InkCells::clusters(const std::vector<cv::Rect>& taken) const {
  constexpr int kLeastCells = 15;  // Three small letters, with a cell all round.
  cv::Mat inked = ink_ >= kLeastInkInCell;
  for (const cv::Rect& area : taken) {
    // Only the cells that are wholly inside: an id is often printed close under its barcode.
    const cv::Point first((area.x + kCellPx - 1) / kCellPx, (area.y + kCellPx - 1) / kCellPx);
    const cv::Point end(area.br().x / kCellPx, area.br().y / kCellPx);
    if (first.x < end.x && first.y < end.y) inked(cv::Rect(first, end)) = 0;
  }
  return cell_groups(grown_cells(inked), kLeastCells, sheet_.size());
}

EdgeGrain grain_of(const cv::Mat& picture) {
  cv::Mat_<short> dx;
  cv::Mat_<short> dy;
  cv::Scharr(picture, dx, CV_16S, 1, 0);
  cv::Scharr(picture, dy, CV_16S, 0, 1);
  // At four times their angles, edges that are square to each other point the same way.
  cv::Point2d sum;
  double all = 1;
  for (int y = 0; y < picture.rows; ++y) {
    for (int x = 0; x < picture.cols; ++x) {
      const cv::Point2d slope(dx(y, x), dy(y, x));
      const double energy = slope.dot(slope) + 1;
      const cv::Point2d twice(slope.x * slope.x - slope.y * slope.y, 2 * slope.x * slope.y);
      sum += cv::Point2d(twice.x * twice.x - twice.y * twice.y, 2 * twice.x * twice.y) / energy;
      all += energy;
    }
  }
  return {std::atan2(sum.y, sum.x) / 4 * 180 / std::numbers::pi, cv::norm(sum) / all};
}

cv::Mat straightened(const cv::Mat& grey, double degrees, double scale) {
  const cv::Point2f centre(grey.cols / 2.F, grey.rows / 2.F);
  const cv::Size size =
      cv::RotatedRect({}, cv::Size2d(grey.size()) * scale, static_cast<float>(degrees)).boundingRect().size();
  cv::Mat_<double> turn = cv::getRotationMatrix2D(centre, degrees, scale);
  turn(0, 2) += size.width / 2.0 - centre.x;
  turn(1, 2) += size.height / 2.0 - centre.y;
  cv::Mat straight;
  cv::warpAffine(grey, straight, turn, size, cv::INTER_CUBIC, cv::BORDER_CONSTANT, 255);
  return straight;
}

}  // namespace formtally
