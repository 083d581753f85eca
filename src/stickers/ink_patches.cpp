#include "stickers/ink_patches.h"

#include <algorithm>
#include <complex>
#include <numbers>
#include <opencv2/imgproc.hpp>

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

// Of the dark added ink in each cell: its pixels, and their borders with paper.
struct CellCounts {
  cv::Mat_<float> ink;
  cv::Mat_<float> edges;
};

CellCounts count_cells(const Fit& fit, const AddedInk& added) {
  const cv::Size cells(fit.ink.cols / kCellPx + 1, fit.ink.rows / kCellPx + 1);
  CellCounts counts{cv::Mat_<float>::zeros(cells), cv::Mat_<float>::zeros(cells)};
  const cv::Rect inner(1, 1, fit.ink.cols - 2, fit.ink.rows - 2);
  const auto paper = [&](int x, int y) { return fit.ink.at<uchar>(y, x) < kPrintedDarkness ? 1.F : 0.F; };
  for (const Trace& trace : added.traces) {
    for (const cv::Point p : trace.pixels) {
      if (!inner.contains(p) || paper(p.x, p.y) > 0) continue;
      counts.ink(p.y / kCellPx, p.x / kCellPx) += 1;
      counts.edges(p.y / kCellPx, p.x / kCellPx) +=
          paper(p.x - 1, p.y) + paper(p.x + 1, p.y) + paper(p.x, p.y - 1) + paper(p.x, p.y + 1);
    }
  }
  return counts;
}

cv::Mat grown_cells(const cv::Mat& cells) {
  cv::Mat grown;
  cv::dilate(cells, grown, cv::Mat());
  return grown;
}

// The pixels of each group of at least `least` cells.
std::vector<cv::Rect> cell_groups(const cv::Mat& cells, int least, cv::Size page) {
  std::vector<cv::Rect> groups;
  cv::Mat labels;
  cv::Mat_<int> stats;
  cv::Mat centres;
  const int count = cv::connectedComponentsWithStats(cells, labels, stats, centres);
  for (int i = 1; i < count; ++i) {
    if (stats(i, cv::CC_STAT_AREA) < least) continue;
    const cv::Rect pixels(stats(i, cv::CC_STAT_LEFT) * kCellPx, stats(i, cv::CC_STAT_TOP) * kCellPx,
                          stats(i, cv::CC_STAT_WIDTH) * kCellPx, stats(i, cv::CC_STAT_HEIGHT) * kCellPx);
    groups.push_back(pixels & cv::Rect({}, page));
  }
  return groups;
}

}  // namespace

Box patch_box(const cv::Rect& pixels) {
  return {pixels.x / kWorkPxPerMm, pixels.y / kWorkPxPerMm, pixels.width / kWorkPxPerMm,
          pixels.height / kWorkPxPerMm};
}

std::vector<cv::Rect> dense_patches(const Fit& fit, const AddedInk& added) {
  CellCounts counts = count_cells(fit, added);
  for (cv::Mat* count : {&counts.ink, &counts.edges}) {
    cv::blur(*count, *count, {kCodeWindow, kCodeWindow});
    *count /= kCellPx * kCellPx;
  }
  const cv::Mat dense =
      (counts.ink > kLeastCodeInk) & (counts.ink < kMostCodeInk) & (counts.edges > kLeastCodeEdges);
  if (cv::countNonZero(dense) < kLeastCodeWindows) return {};
  std::vector<cv::Rect> patches;
  const int least_cells = kCodeWindow * (kCodeWindow + kLeastCodeWindows - 1);
  for (const cv::Rect& group : cell_groups(grown_cells(dense), least_cells, fit.ink.size())) {
    patches.push_back(cv::boundingRect(added.strokes(group)) + group.tl());
  }
  return patches;
}

std::vector<cv::Rect> ink_clusters(const Fit& fit, const AddedInk& added,
                                   const std::vector<cv::Rect>& taken) {
  constexpr int kLeastCells = 15;  // Three small letters, with a cell all round.
  cv::Mat inked = count_cells(fit, added).ink >= kLeastInkInCell;
  for (const cv::Rect& area : taken) {
    // Only the cells that are wholly inside: an id is often printed close under its barcode.
    const cv::Point first((area.x + kCellPx - 1) / kCellPx, (area.y + kCellPx - 1) / kCellPx);
    const cv::Point end(area.br().x / kCellPx, area.br().y / kCellPx);
    if (first.x < end.x && first.y < end.y) inked(cv::Rect(first, end)) = 0;
  }
  return cell_groups(grown_cells(inked), kLeastCells, fit.ink.size());
}

double tilt_of_edges(const cv::Mat& grey) {
  cv::Mat smooth;
  cv::GaussianBlur(grey, smooth, {}, 1);
  cv::Mat_<float> dx;
  cv::Mat_<float> dy;
  cv::Scharr(smooth, dx, CV_32F, 1, 0);
  cv::Scharr(smooth, dy, CV_32F, 0, 1);
  // At four times their angles, edges that are square to each other point the same way.
  std::complex<double> sum;
  for (int y = 0; y < grey.rows; ++y) {
    for (int x = 0; x < grey.cols; ++x) {
      const std::complex<double> gradient(dx(y, x), dy(y, x));
      const std::complex<double> twice = gradient * gradient;
      sum += twice * twice / (std::norm(gradient) + 1);
    }
  }
  return std::arg(sum) / 4 * 180 / std::numbers::pi;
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
