#include "align/sheet.h"

#include <algorithm>
#include <array>
#include <numbers>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "align/streaks.h"

namespace formtally {
namespace {

constexpr double kNominalLongSideMm = 290;
constexpr int kWidestTilt = 45;
// Of ink averaged over 4 by 4 pixels. The lightest pencil line is above this.
constexpr int kPaperGrain = 5;

cv::Mat reduced_for_work(const cv::Mat& grey) {
  cv::Mat picture = grey;
  while (std::max(picture.cols, picture.rows) >= 2 * kWorkLongSide) picture = halved(picture);
  return picture;
}

// Points on thin dark things such as print, leaving out the solid black of lids and holes.
std::vector<cv::Point2f> print_points(const cv::Mat& small) {
  constexpr int kGap = 3;
  constexpr size_t kMostPoints = 2500;
  std::vector<cv::Point2f> points;
  for (int y = kGap; y + kGap < small.rows; ++y) {
    const uchar* above = small.ptr(y - kGap);
    const uchar* row = small.ptr(y);
    const uchar* below = small.ptr(y + kGap);
    for (int x = kGap + y % 2; x + kGap < small.cols; x += 2) {
      const int around = std::min(std::max(above[x], below[x]), std::max(row[x - kGap], row[x + kGap]));
      if (row[x] > around + 28) points.emplace_back(x, y);
    }
  }
  if (points.size() <= kMostPoints) return points;
  std::vector<cv::Point2f> some(kMostPoints);
  for (size_t k = 0; k < kMostPoints; ++k) some[k] = points[k * points.size() / kMostPoints];
  return some;
}

// How strongly the points bunch into lines that run at this angle.
double line_strength(const std::vector<cv::Point2f>& points, double degrees, int span) {
  const auto sine = static_cast<float>(std::sin(degrees * std::numbers::pi / 180));
  const auto cosine = static_cast<float>(std::cos(degrees * std::numbers::pi / 180));
  std::vector<int> bins(4 * span + 8);
  for (const cv::Point2f p : points) ++bins[static_cast<int>(p.y * cosine - p.x * sine + 2.0F * span)];
  double strength = 0;
  // Pairs of bins, so that the pixel grid does not make lines of its own at 45 degrees.
  for (size_t k = 0; k + 4 < bins.size(); ++k) {
    const int step = bins[k] + bins[k + 1] - bins[k + 3] - bins[k + 4];
    strength += step * step;
  }
  return strength;
}

// The direction of the lines, from -45 to 135 degrees clockwise.
double line_direction(const cv::Mat& small) {
  const std::vector<cv::Point2f> points = print_points(small);
  const int span = std::max(small.cols, small.rows);
  double best = 0;
  double best_strength = line_strength(points, best, span);
  const auto attempt = [&](double degrees) {
    const double strength = line_strength(points, degrees, span);
    if (strength <= best_strength) return;
    best = degrees;
    best_strength = strength;
  };
  for (int degrees = 1 - kWidestTilt; degrees < 180 - kWidestTilt; degrees += 2) attempt(degrees);
  for (const double step : {1.0, 0.5, 0.25}) {
    const double middle = best;
    attempt(middle - step);
    attempt(middle + step);
  }
  return best;
}

}  // namespace

Sheet::Sheet(const cv::Mat& grey) : ink(ink_of(reduced_for_work(grey))) {
  remove_streaks(ink);
  half = halved(ink);
  const cv::Mat quarter = halved(half);
  cv::dilate(halved(halved(quarter > kPaperGrain)), busy, {});
  const double direction = line_direction(quarter);
  sideways = direction > kWidestTilt;
  tilt = sideways ? direction - 90 : direction;
}

bool is_blank(const Sheet& sheet) {
  constexpr int kDarkerThanShowThrough = 70;
  constexpr double kEdgeMm = 6;
  constexpr double kLargestSpeckMm = 1.8;
  constexpr double kLargestHoleMm = 11;
  // Less than a short word. More must be seen by a person, even if it is no form.
  constexpr double kMostStrayInkMm = 14;

  const cv::Mat& ink = sheet.half;
  const double px_per_mm = std::max(ink.cols, ink.rows) / kNominalLongSideMm;
  const int edge = static_cast<int>(kEdgeMm * px_per_mm);
  const cv::Rect inner(edge, edge, ink.cols - 2 * edge, ink.rows - 2 * edge);
  if (inner.empty()) return false;
  const cv::Mat dark = ink(inner) > kDarkerThanShowThrough;
  // A written page is told from its middle alone, which spares it the search below.
  const cv::Mat middle = dark(cv::Rect(dark.cols / 6, dark.rows / 8, dark.cols * 2 / 3, dark.rows * 3 / 4));
  if (cv::countNonZero(middle) * 50 > static_cast<int>(middle.total())) return false;

  std::vector<std::vector<cv::Point>> outlines;
  cv::findContours(dark, outlines, cv::RETR_LIST, cv::CHAIN_APPROX_SIMPLE);
  double stray_mm = 0;
  for (const auto& outline : outlines) {
    const cv::Rect box = cv::boundingRect(outline);
    const cv::Size2f size = cv::minAreaRect(outline).size;
    const double length = (std::max(size.width, size.height) + 1) / px_per_mm;
    const double breadth = (std::min(size.width, size.height) + 1) / px_per_mm;
    const bool at_edge = box.x == 0 || box.y == 0 || box.br().x == dark.cols || box.br().y == dark.rows;
    const bool hole = length < kLargestHoleMm && breadth > 0.8 * length && breadth > 4 &&
                      cv::countNonZero(dark(box)) > 0.6 * box.area();
    const bool crease = length > 20 * breadth;
    if (length > kLargestSpeckMm && !at_edge && !hole && !crease) stray_mm += length;
  }
  return stray_mm < kMostStrayInkMm;
}

}  // namespace formtally
