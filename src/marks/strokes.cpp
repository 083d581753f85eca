#include "marks/strokes.h"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

namespace formtally {
namespace {

struct Straight {
  cv::Point2f through;
  cv::Point2f direction{1, 0};

  float distance(cv::Point2f p) const { return std::abs(static_cast<float>(direction.cross(p - through))); }
};

// The line with the most points near it, among those through pairs of points.
Straight best_straight(const std::vector<cv::Point2f>& points, float tolerance) {
  constexpr size_t kAnchors = 14;
  const size_t step = std::max<size_t>(1, points.size() / kAnchors);
  Straight best{.through = points.front()};
  float best_support = 0;
  for (size_t a = 0; a < points.size(); a += step) {
    for (size_t b = a + step; b < points.size(); b += step) {
      const cv::Point2f span = points[b] - points[a];
      if (cv::norm(span) < tolerance) continue;
      const Straight line{points[a], span / cv::norm(span)};
      float support = 0;
      for (const cv::Point2f p : points) support += std::max(0.0F, 1.5F * tolerance - line.distance(p));
      if (support > best_support) {
        best_support = support;
        best = line;
      }
    }
  }
  return best;
}

std::vector<cv::Point2f> off_line(std::vector<cv::Point2f> points, const Straight& line, float tolerance) {
  std::erase_if(points, [&](cv::Point2f p) { return line.distance(p) <= tolerance; });
  return points;
}

// How far each way from `meeting` the stroke `own` has points that `other` does not account for.
std::pair<float, float> arms_along(const std::vector<cv::Point2f>& points, const Straight& own,
                                   const Straight& other, cv::Point2f meeting, float tolerance) {
  std::pair<float, float> arms;
  for (const cv::Point2f p : points) {
    if (own.distance(p) > tolerance || other.distance(p) < own.distance(p)) continue;
    const float along = own.direction.dot(p - meeting);
    arms = {std::max(arms.first, along), std::max(arms.second, -along)};
  }
  return arms;
}

}  // namespace

StrokeFit fit_strokes(const std::vector<cv::Point2f>& points, float tolerance) {
  constexpr double kLeastSine = 0.25;
  const auto share_left = [&](const auto& left) { return static_cast<double>(left.size()) / points.size(); };
  const Straight first = best_straight(points, tolerance);
  const std::vector<cv::Point2f> rest = off_line(points, first, tolerance);
  StrokeFit fit{.one = 1 - share_left(rest), .two = 1 - share_left(rest), .direction = first.direction};
  if (rest.size() < 3) return fit;
  const Straight second = best_straight(rest, tolerance * 0.6F);
  const double sine = first.direction.cross(second.direction);
  if (std::abs(sine) < kLeastSine) return fit;
  fit.two = 1 - share_left(off_line(rest, second, tolerance));
  fit.meeting =
      first.through + first.direction * ((second.through - first.through).cross(second.direction) / sine);
  std::tie(fit.arms[0], fit.arms[1]) = arms_along(points, first, second, fit.meeting, tolerance);
  std::tie(fit.arms[2], fit.arms[3]) = arms_along(points, second, first, fit.meeting, tolerance);
  std::ranges::sort(fit.arms, std::greater{});
  return fit;
}

}  // namespace formtally
