#include "learn/paper_corners.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

namespace formtally {
namespace {

constexpr double kSketchSide = 600;
constexpr double kLeastPaperShare = 0.3;
// Curl bows the edges a little. A corner that is folded over changes the area more.
constexpr double kMostAreaApart = 0.03;
// Against the paper just inside the edge, this many pixels of the sketch each way. A shadow's edge is softer.
constexpr double kLightestDesk = 0.75;
constexpr double kEdgeReach = 7;

using Outline = std::vector<cv::Point>;

// Clockwise. Empty unless the largest light area is a quadrangle.
Outline light_quadrangle(const cv::Mat& light) {
  std::vector<Outline> outlines;
  cv::findContours(light, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  if (outlines.empty()) return {};
  Outline hull, quad;
  cv::convexHull(std::ranges::max(outlines, {}, [](const Outline& one) { return cv::contourArea(one); }),
                 hull);
  const double area = cv::contourArea(hull);
  if (area < kLeastPaperShare * static_cast<double>(light.total())) return {};
  cv::approxPolyDP(hull, quad, 0.02 * cv::arcLength(hull, true), true);
  if (quad.size() != 4 || cv::contourArea(quad) < (1 - kMostAreaApart) * area) return {};
  if (cv::contourArea(quad, true) < 0) std::ranges::reverse(quad);
  return quad;
}

bool is_paper_edge(const cv::Mat_<uchar>& sketch, cv::Point2d from, cv::Point2d to) {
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

}  // namespace

std::optional<Corners> paper_corners(const cv::Mat& grey) {
  constexpr int kLevelStep = 20;
  const double scale = kSketchSide / std::max(grey.cols, grey.rows);
  cv::Mat sketch;
  cv::resize(grey, sketch, {}, scale, scale, cv::INTER_AREA);
  cv::medianBlur(sketch, sketch, 5);
  // From the darkest level up, since paper in shadow is nearer to the desk than to the rest of the paper.
  for (int level = kLevelStep; level < 255 * kLightestDesk; level += kLevelStep) {
    const Outline quad = light_quadrangle(sketch > level);
    Corners corners;
    size_t edges = 0;
    for (size_t k = 0; k < quad.size(); ++k) {
      edges += is_paper_edge(sketch, quad[k], quad[(k + 1) % quad.size()]) ? 1 : 0;
      corners[k] = (cv::Point2f(quad[k]) + cv::Point2f(0.5F, 0.5F)) / scale;
    }
    if (edges == corners.size()) return corners;
  }
  return std::nullopt;
}

}  // namespace formtally
