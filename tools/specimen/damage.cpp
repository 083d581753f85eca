#include "specimen/damage.h"

#include <opencv2/imgproc.hpp>

#include "base/error.h"
#include "specimen/shapes.h"

namespace formtally::specimen {
namespace {

using Outline = std::vector<cv::Point2f>;

Outline corners_of(const Box& box) {
  return {cv::Point2d(box.x, box.y), cv::Point2d(box.right(), box.y), cv::Point2d(box.right(), box.bottom()),
          cv::Point2d(box.x, box.bottom())};
}

// Paints an area, with the thin shadow that an edge of paper casts.
void paint_over(Paper& paper, const Outline& outline, int grey, int edge) {
  std::vector<cv::Point> pixels;
  for (const cv::Point2f& point : outline) pixels.emplace_back(point * paper.px_per_mm());
  cv::fillConvexPoly(paper.image, pixels, cv::Scalar::all(grey));
  cv::polylines(paper.image, pixels, true, cv::Scalar::all(edge),
                std::max(1, cvRound(0.15 * paper.px_per_mm())));
}

void darken(Paper& paper, const Box& box, double keep) {
  const cv::Rect area = paper.pixels(box);
  if (!area.empty()) paper.image(area) *= keep;
}

void punch_holes(Paper& paper, Random& random) {
  const double x = random.between(7, 11);
  const double middle = paper.extent().height / 2 + random.within(3);
  const cv::Scalar grey = cv::Scalar::all(random.between(10, 70));
  for (const double offset :
       random.chance(0.5) ? std::vector<double>{-108, 0, 108} : std::vector<double>{-40, 40}) {
    cv::circle(paper.image, cv::Point2d(x, middle + offset) * paper.px_per_mm(),
               cvRound(3 * paper.px_per_mm()), grey, cv::FILLED, cv::LINE_AA);
  }
}

void scatter_dust(Paper& paper, Random& random) {
  for (int count = 60 + random.below(300); count > 0; --count) {
    const cv::Point2d at{random.between(0, paper.extent().width), random.between(0, paper.extent().height)};
    draw(paper, {{at, at + cv::Point2d{random.within(0.2), random.within(0.2)}}},
         {.width = random.between(0.1, 0.4)}, random);
  }
}

void crease(Paper& paper, const Box& at, Random& random) {
  const double y = at.centre().y + random.within(2);
  const double slope = random.within(0.012);
  const double depth = random.between(0.25, 0.6);
  const double phase = random.between(0, 6.3);
  for (int x = 0; x < paper.extent().width; x += 2) {
    const double line = y + slope * (x - at.x);
    darken(paper, {1.0 * x, line, 2, 0.25}, 1 - depth * (0.7 + 0.3 * std::sin(phase + x * 0.11)));
    darken(paper, {1.0 * x, line + 0.25, 2, 1.2}, 0.94);
  }
}

Hidden stick_label(Paper& paper, const Box& at, Random& random) {
  Box label = at.grown(random.between(1.5, 3));
  label.width = std::max(label.width, random.between(30, 50));
  label.height = std::max(label.height, random.between(10, 20));
  paint_over(paper, corners_of(label), random.one_of({255, 250, 225}), random.one_of({245, 200, 120}));
  if (random.chance(0.6))
    draw(paper, handwriting("box 12", {label.x + 12, label.centre().y + 2}, 4, random), {}, random);
  return {corners_of(label)};
}

Hidden fold_corner(Paper& paper, const Box& at, Random& random) {
  const Box page = paper.extent();
  const cv::Point2d place(at.centre().x, at.centre().y);
  const cv::Point2d corner(place.x < page.width / 2 ? 0 : page.width,
                           place.y < page.height / 2 ? 0 : page.height);
  const cv::Point2d a(corner.x + (place.x - corner.x) * random.between(1.8, 2.2), corner.y);
  const cv::Point2d b(corner.x, corner.y + (place.y - corner.y) * random.between(1.5, 1.8));
  const cv::Point2d foot = a + (b - a) * ((corner - a).dot(b - a) / (b - a).dot(b - a));
  const cv::Point2d tip = 2 * foot - corner;
  const int lid = random.one_of({255, 235, 40});
  paint_over(paper, {corner, a, b}, lid, lid);
  paint_over(paper, {a, tip, b}, 250, random.one_of({230, 150}));
  return {{corner, a, tip, b}};
}

Hidden cut_off(Paper& paper, const Box& at, Random& random) {
  Box lost = paper.extent().grown(1);
  if (at.centre().y < lost.centre().y) {
    lost.height = at.bottom() + 2;
  } else {
    lost.y = at.y - 1;
  }
  const int lid = random.one_of({255, 255, 40});
  paint_over(paper, corners_of(lost), lid, lid);
  return {corners_of(lost)};
}

}  // namespace

double Hidden::depth(Point place) const {
  return outline.empty() ? -1e9 : cv::pointPolygonTest(outline, cv::Point2d(place.x, place.y), true);
}

Hidden damage(Paper& paper, const std::string& kind, const Box& at, Random& random) {
  if (kind == "sticker") return stick_label(paper, at, random);
  if (kind == "folded-over") return fold_corner(paper, at, random);
  if (kind == "cut-off") return cut_off(paper, at, random);
  if (kind == "holes") {
    punch_holes(paper, random);
  } else if (kind == "dust") {
    scatter_dust(paper, random);
  } else if (kind == "crease") {
    crease(paper, at, random);
  } else if (kind == "streak") {
    const Box line{at.centre().x + random.within(1.5), 0, random.between(0.15, 0.4), paper.extent().height};
    darken(paper, line, random.between(0.1, 0.5));
  } else {
    throw UsageError("There is no damage '" + kind +
                     "'. Choose from holes, dust, crease, streak, sticker, folded-over, cut-off.");
  }
  return {};
}

void show_through(Paper& paper, const Paper& back, double strength) {
  cv::Mat behind;
  cv::flip(back.image, behind, 1);
  const int spread = std::max(2, cvRound(0.35 * paper.px_per_mm()));
  cv::blur(behind, behind, {spread, spread});
  cv::bitwise_not(behind, behind);
  cv::addWeighted(paper.image, 1, behind, -strength, 0, paper.image);
}

}  // namespace formtally::specimen
