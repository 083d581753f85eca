#include "specimen/pen.h"

#include <opencv2/imgproc.hpp>

#include "base/error.h"

namespace formtally::specimen {
namespace {

// Lays round dabs along a stroke, since OpenCV's lines come only in whole pixels of width.
void cover_stroke(cv::Mat& cover, const Stroke& stroke, double radius, Random& random) {
  const double phase = random.between(0, 6.3);
  const double rate = random.between(0.01, 0.05) / radius;
  double travelled = 0;
  for (size_t i = 0; i < stroke.size(); ++i) {
    const cv::Point2d from = stroke[i > 0 ? i - 1 : 0];
    const double length = cv::norm(stroke[i] - from);
    const int dabs = 1 + static_cast<int>(length * 1.5);
    for (int dab = 1; dab <= dabs; ++dab) {
      const cv::Point2d at = from + (stroke[i] - from) * (1.0 * dab / dabs);
      const double lift = std::min(1.0, 0.7 + 3.0 * (stroke.size() - 1 - i) / stroke.size());
      const double r = radius * lift * (1 + 0.14 * std::sin(phase + rate * travelled));
      const cv::Rect area =
          cv::Rect(cvFloor(at.x - r - 1), cvFloor(at.y - r - 1), cvCeil(2 * r + 3), cvCeil(2 * r + 3)) &
          cv::Rect({}, cover.size());
      for (int y = area.y; y < area.br().y; ++y) {
        auto* row = cover.ptr<float>(y);
        for (int x = area.x; x < area.br().x; ++x) {
          const double dx = x + 0.5 - at.x;
          const double dy = y + 0.5 - at.y;
          row[x] = std::max<float>(row[x], std::min(1.0, r + 0.5 - std::sqrt(dx * dx + dy * dy)));
        }
      }
      travelled += length / dabs;
    }
  }
}

}  // namespace

Pen pen_named(const std::string& name) {
  if (name == "ballpoint") return {};
  if (name == "blue") return {name, {160, 60, 35}, 0.4, 0.15};
  if (name == "red") return {name, {50, 40, 205}, 0.42, 0.12};
  if (name == "felt") return {name, {25, 20, 20}, 0.85, 0};
  if (name == "pencil") return {name, {92, 90, 88}, 0.45, 0.35};
  throw UsageError("There is no pen '" + name + "'. Choose from ballpoint, blue, red, felt, pencil.");
}

Pen random_pen(Random& random) {
  Pen pen = pen_named(
      random.one_of({"ballpoint", "ballpoint", "ballpoint", "blue", "blue", "red", "felt", "pencil"}));
  pen.width *= random.between(0.8, 1.25);
  return pen;
}

Box bounds(const Figure& figure) {
  Box box;
  for (const Stroke& stroke : figure) {
    for (const cv::Point2d& point : stroke) box = united(box, {point.x, point.y, 1e-6, 1e-6});
  }
  return box;
}

void draw(Paper& paper, const Figure& figure, const Pen& pen, Random& random) {
  const cv::Rect area = paper.pixels(bounds(figure).grown(pen.width + 0.5));
  if (area.empty()) return;
  cv::Mat cover = cv::Mat::zeros(area.size(), CV_32F);
  for (Stroke stroke : figure) {
    for (cv::Point2d& point : stroke) point = point * paper.px_per_mm() - cv::Point2d(area.tl());
    cover_stroke(cover, stroke, pen.width / 2 * paper.px_per_mm(), random);
  }
  const int channels = paper.image.channels();
  const double grey = 0.114 * pen.colour[0] + 0.587 * pen.colour[1] + 0.299 * pen.colour[2];
  for (int y = 0; y < area.height; ++y) {
    const auto* covered = cover.ptr<float>(y);
    uchar* row = paper.image.ptr(area.y + y, area.x);
    for (int x = 0; x < area.width; ++x) {
      if (covered[x] <= 0) continue;
      const double ink = covered[x] * (1 - random.between(0, pen.grain));
      for (int c = 0; c < channels; ++c) {
        row[x * channels + c] *= 1 - ink * (1 - (channels == 1 ? grey : pen.colour[c]) / 255);
      }
    }
  }
}

}  // namespace formtally::specimen
