#include "marks/figure.h"

#include <opencv2/imgproc.hpp>

#include "marks/pixels.h"
#include "marks/skeleton.h"
#include "marks/strokes.h"

namespace formtally {
namespace {

// A pen that only touched the paper leaves less than this, its own width included: a fine one, and
// the broadest.
constexpr double kFineDotMm = 1.1;
constexpr double kBroadDotMm = 2.1;

// A trace drawn on a small picture of its own.
struct Drawing {
  cv::Point origin;
  cv::Mat mask;
  cv::Mat distance;  // Pixels to the nearest ink.
};

Drawing drawing_of(const Trace& trace) {
  const cv::Rect area = padded(trace.box, 2);
  Drawing drawing{.origin = area.tl(), .mask = cv::Mat::zeros(area.size(), CV_8U)};
  for (const cv::Point p : trace.pixels) drawing.mask.at<uchar>(p - area.tl()) = 255;
  // Pencil and dithering leave pinholes, each of which would thin to a loop.
  cv::morphologyEx(drawing.mask, drawing.mask, cv::MORPH_CLOSE,
                   cv::getStructuringElement(cv::MORPH_CROSS, {3, 3}));
  cv::distanceTransform(~drawing.mask, drawing.distance, cv::DIST_L2, 3);
  return drawing;
}

cv::Point2f centroid_of(const std::vector<cv::Point>& hull) {
  const cv::Moments moments = cv::moments(hull);
  if (moments.m00 > 4) return cv::Point2d(moments.m10, moments.m01) / moments.m00;
  return cv::minAreaRect(hull).center;
}

// The share of the hull's outline that ink follows. Where print hides the outline, it counts for little.
double rim_cover(const Drawing& drawing, const std::vector<cv::Point>& hull, double reach,
                 const Masking& masking) {
  double covered = 0;
  double all = 0;
  for (size_t k = 0; k < hull.size(); ++k) {
    cv::LineIterator line(drawing.distance, hull[k], hull[(k + 1) % hull.size()]);
    const double step = cv::norm(hull[k] - hull[(k + 1) % hull.size()]) / std::max(1, line.count - 1);
    for (int n = 1; n < line.count; ++n, ++line) {
      const bool followed = drawing.distance.at<float>(line.pos()) <= reach;
      const double weight = !followed && masking.hides(line.pos() + drawing.origin) ? step * 0.3 : step;
      all += weight;
      covered += followed ? weight : 0;
    }
  }
  return covered / std::max(all, 1.0);
}

// The inked share of the hull shrunk about its middle, leaving out what print hides.
double inner_fill(const Drawing& drawing, const std::vector<cv::Point>& hull, double shrink,
                  const Masking& masking) {
  const cv::Point2f middle = centroid_of(hull);
  std::vector<cv::Point> inner;
  inner.reserve(hull.size());
  for (const cv::Point p : hull) inner.emplace_back(middle + (cv::Point2f(p) - middle) * shrink);
  cv::Mat region = cv::Mat::zeros(drawing.mask.size(), CV_8U);
  cv::fillConvexPoly(region, inner, 255);
  std::vector<cv::Point> points;
  cv::findNonZero(region, points);
  double inked = 0;
  double seen = 1;
  for (const cv::Point p : points) {
    const bool ink = drawing.mask.at<uchar>(p) != 0;
    inked += ink;
    seen += ink || !masking.hides(p + drawing.origin);
  }
  return inked / seen;
}

// The largest triangle of the hull's corners, and its share of the hull: 0.41 for a circle, 1 for a V.
std::pair<std::array<cv::Point, 3>, double> largest_triangle(const std::vector<cv::Point>& hull) {
  std::array<cv::Point, 3> best{hull[0], hull[0], hull[0]};
  double best_area = 0;
  for (size_t a = 0; a < hull.size(); ++a) {
    for (size_t b = a + 1; b < hull.size(); ++b) {
      for (size_t c = b + 1; c < hull.size(); ++c) {
        const double area = std::abs((hull[b] - hull[a]).cross(hull[c] - hull[a])) / 2;
        if (area <= best_area) continue;
        best_area = area;
        best = {hull[a], hull[b], hull[c]};
      }
    }
  }
  return {best, best_area / std::max(cv::contourArea(hull), 1.0)};
}

// Whether a triangle of strokes stands on a corner where two of them meet, as a tick does. What print
// leaves of a cross may be open below or at the side.
bool stands_on_vertex(const Drawing& drawing, std::array<cv::Point, 3> corners) {
  constexpr double kLevelMm = 0.7;
  constexpr double kOpenMm = 0.45;
  std::ranges::sort(corners, std::greater(), &cv::Point::y);
  const auto gap_opposite = [&](int k) {
    return drawing.distance.at<float>((corners[(k + 1) % 3] + corners[(k + 2) % 3]) / 2) / kWorkPxPerMm;
  };
  for (const int k : {1, 2}) {
    const bool higher = corners[0].y - corners[k].y > work_px(kLevelMm);
    if (higher && gap_opposite(k) > std::max(kOpenMm, 1.5 * gap_opposite(0))) return false;
  }
  return true;
}

// The share of a trace's edge that print hides, so that there may be more of it than shows.
double hemmed_share(const Drawing& drawing, const Masking& masking) {
  int edge = 0;
  int hemmed = 0;
  for (int y = 0; y < drawing.mask.rows; ++y) {
    for (int x = 0; x < drawing.mask.cols; ++x) {
      const float distance = drawing.distance.at<float>(y, x);
      if (distance == 0 || distance > 1.5F) continue;
      ++edge;
      hemmed += masking.hides(drawing.origin + cv::Point(x, y));
    }
  }
  return hemmed / std::max<double>(edge, 1);
}

cv::Point2f millimetres(cv::Point2f pixel) {
  const Point place = place_of(pixel);
  return cv::Point2d(place.x, place.y);
}

// The measures that tell one shape from another.
struct Build {
  double length = 0;  // Of the hull, in millimetres.
  double breadth = 0;
  double triangle = 0;
  double solid = 0;      // The inked share of the whole hull.
  double thickness = 0;  // Of its thickest place, in millimetres.
  StrokeFit strokes;
  double hemmed = 0;
  cv::Point2f lowest_corner;
  bool on_vertex = false;
};

bool is_dot(const Figure& figure, const Build& build) {
  const bool small = std::max(figure.extent.width, figure.extent.height) < kBroadDotMm;
  // A slash or a shading that fills a small box shows no more than a dot does, but ends at the print.
  return small && figure.length < 1.6 && build.hemmed < (build.solid > 0.8 ? 0.45 : 0.2);
}

bool is_blot(const Figure& figure, const Build& build) {
  const double breadth = std::min(figure.extent.width, figure.extent.height);
  // A broad pen fills the crook of a narrow tick.
  if (build.triangle > 0.8 && figure.density < 0.7 && build.length > 2 * build.thickness) return false;
  if (build.thickness > 1.6 && build.solid > 0.7 && figure.fill > 0.7) return true;
  return build.solid > 0.88 && breadth > 1.2 && (build.breadth > 1.2 || build.thickness > 0.6 * breadth);
}

// Two straight strokes that meet at the bottom. Print or a broad pen may blunt the point so much that
// the outline passes for an open ring's.
bool is_vee(const Figure& figure, const Build& build) {
  constexpr double kBluntestMm = 1.6;
  return build.strokes.two > 0.85 && figure.density < 0.85 && build.on_vertex && build.length > 5 &&
         cv::norm(build.strokes.meeting - figure.foot) < kBluntestMm;
}

MarkShape shape_of(const Figure& figure, const Build& build) {
  const StrokeFit& strokes = build.strokes;
  if (is_dot(figure, build)) return MarkShape::dot;
  const bool long_and_narrow = build.length > 13 && build.breadth < 2.2;
  if (long_and_narrow && std::abs(strokes.direction.y) < 0.3 && figure.density < 0.8)
    return MarkShape::underline;
  if (is_blot(figure, build)) return MarkShape::blot;
  const bool one_stroke = strokes.one > 0.93 && build.breadth < build.length * 0.2 && figure.density < 0.58;
  // A line along a sentence picks up bits of the letters that it touches.
  const bool along_words = build.length > 13 && build.breadth < 0.25 * build.length && strokes.one > 0.72 &&
                           figure.density < (figure.rim < 0.85 ? 0.9 : 0.72) &&
                           (build.breadth < 3 || figure.rim < 0.7);
  if (build.breadth < 0.7 || one_stroke || along_words)
    return std::abs(strokes.direction.y) < 0.3 ? MarkShape::underline : MarkShape::slash;
  if (is_vee(figure, build)) return MarkShape::tick;
  // A ring drawn twice reaches further in.
  const double hollow = figure.density > 1.2 && figure.rim > 0.9 ? 0.3 : 0.22;
  if (figure.rim > 0.68 && build.triangle < 0.7 && figure.fill < hollow && build.breadth > 2)
    return MarkShape::ring;
  if (figure.density > 1.12) return MarkShape::tangle;
  // A tick's thick vertex thins to a spur, which is no arm.
  const double least_arm = std::max(0.7 * build.thickness, 0.22 * strokes.arms[0]);
  const bool crossed =
      strokes.arms[3] > least_arm * 0.6 || (strokes.arms[2] > 1.6 * least_arm && build.triangle < 0.72);
  if (strokes.two > 0.8 && crossed && build.triangle < 0.8 && strokes.arms[2] > least_arm)
    return MarkShape::cross;
  if (build.triangle >= 0.7 && figure.density < 0.95 && build.on_vertex) return MarkShape::tick;
  return MarkShape::other;
}

}  // namespace

Figure figure_of(const Trace& trace, const Masking& masking) {
  Figure figure{.extent = box_of(trace.box), .darkness = trace.darkness};
  figure.middle = figure.focus = cv::Point2d(figure.extent.centre().x, figure.extent.centre().y);
  figure.length = std::max(figure.extent.width, figure.extent.height);
  figure.line = {figure.middle};
  if (figure.length <= kFineDotMm) {
    figure.shape = MarkShape::dot;
    return figure;
  }
  const Drawing drawing = drawing_of(trace);
  const cv::Mat skeleton = skeleton_of(drawing.mask);
  std::vector<cv::Point> ink;
  std::vector<cv::Point> line;
  cv::findNonZero(drawing.mask, ink);
  cv::findNonZero(skeleton, line);
  std::vector<cv::Point> outline;
  std::vector<cv::Point> hull;
  cv::convexHull(ink, outline);
  cv::convexHull(line, hull);
  const auto on_page = [&](cv::Point2f p) { return millimetres(p + cv::Point2f(drawing.origin)); };
  figure.line.clear();
  for (const cv::Point p : line) figure.line.push_back(on_page(p));
  for (const cv::Point p : outline) figure.hull.push_back(on_page(p));
  figure.middle = figure.focus = on_page(centroid_of(outline));
  const double line_px = skeleton_length(skeleton);
  figure.length = line_px / kWorkPxPerMm;
  figure.density = line_px / std::max(cv::arcLength(hull, true), 1.0);
  figure.weight = static_cast<double>(ink.size()) / (kWorkPxPerMm * kWorkPxPerMm);
  figure.foot = std::ranges::max(figure.line, {}, &cv::Point2f::y);
  figure.fill = inner_fill(drawing, outline, 0.5, masking);

  cv::Mat depth;
  cv::distanceTransform(drawing.mask, depth, cv::DIST_L2, 3);
  const cv::Size2f size = cv::minAreaRect(hull).size;
  Build build{.length = std::max(size.width, size.height) / kWorkPxPerMm,
              .breadth = std::min(size.width, size.height) / kWorkPxPerMm,
              .solid = inner_fill(drawing, outline, 0.9, masking),
              .thickness = (2 * cv::norm(depth, cv::NORM_INF) - 1) / kWorkPxPerMm};
  build.hemmed = hemmed_share(drawing, masking);
  figure.rim = rim_cover(drawing, hull, 0.5 + 0.07 * std::min(size.width, size.height), masking);
  const auto [corners, triangle] = largest_triangle(hull);
  build.triangle = triangle;
  build.on_vertex = stands_on_vertex(drawing, corners);
  build.lowest_corner = on_page(std::ranges::max(corners, {}, &cv::Point::y));
  build.strokes = fit_strokes(figure.line, static_cast<float>(std::min(0.25 + 0.025 * build.length, 1.2)));
  figure.shape = shape_of(figure, build);
  if (figure.shape == MarkShape::cross) figure.focus = build.strokes.meeting;
  if (figure.shape == MarkShape::tick) figure.focus = build.lowest_corner;
  return figure;
}

}  // namespace formtally
