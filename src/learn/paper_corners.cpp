#include "learn/paper_corners.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

namespace formtally {
namespace {

constexpr double kSketchSide = 600;
constexpr double kLeastPaperShare = 0.3;
// Curl bows the edges a little, and a corner may be folded over or off the picture.
constexpr double kMostAreaApart = 0.06;
// Against the paper just inside the edge, this many pixels of the sketch each way. A shadow's edge is softer.
constexpr double kLightestDesk = 0.92;
constexpr double kEdgeReach = 6;

using Outline = std::vector<cv::Point>;

struct Side {
  cv::Point2d from;
  cv::Point2d to;

  double length() const { return cv::norm(to - from); }
};

// Clockwise, the four longest sides of the outline that are not the picture's own. Or fewer.
std::vector<Side> longest_sides(const Outline& hull, cv::Size picture) {
  Outline polygon;
  cv::approxPolyDP(hull, polygon, 0.006 * cv::arcLength(hull, true), true);
  if (cv::contourArea(polygon, true) < 0) std::ranges::reverse(polygon);
  const cv::Rect inner(2, 2, picture.width - 4, picture.height - 4);
  std::vector<Side> sides;
  for (size_t k = 0; k < polygon.size(); ++k) {
    const cv::Point next = polygon[(k + 1) % polygon.size()];
    if (inner.contains((polygon[k] + next) / 2)) sides.push_back({polygon[k], next});
  }
  while (sides.size() > 4) sides.erase(std::ranges::min_element(sides, {}, &Side::length));
  return sides;
}

std::optional<Corners> corners_between(const std::vector<Side>& sides) {
  constexpr double kLeastSine = 0.85;
  Corners corners;
  if (sides.size() != corners.size()) return std::nullopt;
  for (size_t k = 0; k < corners.size(); ++k) {
    const Side& a = sides[k];
    const Side& b = sides[(k + 1) % sides.size()];
    const double turn = (a.to - a.from).cross(b.to - b.from);
    if (turn < kLeastSine * a.length() * b.length()) return std::nullopt;
    corners[k] = a.from + (a.to - a.from) * ((b.from - a.from).cross(b.to - b.from) / turn);
  }
  return corners;
}

bool is_paper_edge(const cv::Mat_<uchar>& sketch, const Side& side) {
  const auto& [from, to] = side;
  constexpr int kProbes = 20;
  constexpr int kMostMisses = 2;
  const cv::Point2d inwards = cv::Point2d(from.y - to.y, to.x - from.x) * (kEdgeReach / cv::norm(to - from));
  const auto grey_at = [&](cv::Point p) {
    return sketch(std::clamp(p.y, 0, sketch.rows - 1), std::clamp(p.x, 0, sketch.cols - 1));
  };
  int misses = 0;
  for (int k = 0; k < kProbes; ++k) {
    const cv::Point2d at = from + (to - from) * ((k + 0.5) / kProbes);
    misses += grey_at(at - inwards) > kLightestDesk * grey_at(at + inwards) ? 1 : 0;
  }
  return misses <= kMostMisses;
}

std::optional<Corners> corners_above(const cv::Mat& sketch, int level) {
  std::vector<Outline> outlines;
  cv::findContours(sketch > level, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  if (outlines.empty()) return std::nullopt;
  Outline hull;
  cv::convexHull(std::ranges::max(outlines, {}, [](const Outline& one) { return cv::contourArea(one); }),
                 hull);
  const double area = cv::contourArea(hull);
  if (area < kLeastPaperShare * static_cast<double>(sketch.total())) return std::nullopt;
  const std::vector<Side> sides = longest_sides(hull, sketch.size());
  const std::optional<Corners> corners = corners_between(sides);
  const auto is_edge = [&](const Side& side) { return is_paper_edge(sketch, side); };
  if (!corners || std::abs(cv::contourArea(*corners) / area - 1) > kMostAreaApart ||
      !std::ranges::all_of(sides, is_edge))
    return std::nullopt;
  return corners;
}

}  // namespace

std::optional<Corners> paper_corners(const cv::Mat& grey) {
  constexpr int kLevelStep = 10;
  const double scale = kSketchSide / std::max(grey.cols, grey.rows);
  cv::Mat sketch;
  cv::resize(grey, sketch, {}, scale, scale, cv::INTER_AREA);
  cv::medianBlur(sketch, sketch, 5);
  // From the darkest level up, since paper in shadow is nearer to the desk than to the rest of the paper.
  for (int level = kLevelStep; level < 255; level += kLevelStep) {
    std::optional<Corners> corners = corners_above(sketch, level);
    if (!corners) continue;
    for (cv::Point2f& corner : *corners) corner = (corner + cv::Point2f(0.5F, 0.5F)) / scale;
    return corners;
  }
  return std::nullopt;
}

}  // namespace formtally
