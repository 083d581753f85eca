#include "learn/skew.h"

#include <opencv2/imgproc.hpp>

#include "align/components.h"
#include "learn/page_units.h"

// Seen along its lines, text is a row of sharp ridges, and from any other angle a smear.

namespace formtally {
namespace {

constexpr double kSteepestSkew = 20;
constexpr int kSkewSamples = 60000;
// Turning by less than this moves a line's end by under 0.2 mm, and would only blur the page.
constexpr double kNegligibleSkew = 0.06;

// Frames, streaks and the scanner's lid are left out, since they need not lie as the text does.
std::vector<cv::Point2f> sample_letter_ink(const cv::Mat& ink) {
  std::vector<Component> letters = components_of(ink);
  std::erase_if(letters, [](const Component& piece) {
    const int extent = std::max(piece.at.width, piece.at.height);
    return extent <= layout_px(0.9) || extent >= layout_px(18);
  });
  int64_t total = 0;
  for (const Component& letter : letters) total += letter.area;
  const auto one_in = unsigned(total / kSkewSamples + 1);
  cv::RNG random(1);
  std::vector<cv::Point2f> points;
  for (const Component& letter : letters) {
    for (const cv::Rect& run : letter.runs) {
      for (int x = run.x; x < run.br().x; ++x) {
        if (random(one_in) != 0) continue;
        // Scattered within its pixel, or the pixel grid itself would make ridges.
        const float across = random.uniform(0.F, 1.F);
        points.emplace_back(x + across, run.y + random.uniform(0.F, 1.F));
      }
    }
  }
  return points;
}

double ridge_sharpness(const std::vector<cv::Point2f>& points, double degrees, double bin_mm, int reach) {
  const double bin = bin_mm * kLayoutPxPerMm;
  const auto down = float(std::cos(degrees * CV_PI / 180) / bin);
  const auto across = float(-std::sin(degrees * CV_PI / 180) / bin);
  const auto middle = float(reach / bin + 1);
  std::vector<int> counts(2 * size_t(middle) + 3);
  for (const cv::Point2f& point : points) ++counts[size_t(middle + point.y * down + point.x * across)];
  double sum = 0;
  for (size_t i = 2; i < counts.size(); ++i) sum += std::pow(counts[i] - counts[i - 2], 2);
  return sum;
}

}  // namespace

double levelling_angle(const cv::Mat& ink) {
  const std::vector<cv::Point2f> points = sample_letter_ink(ink);
  if (points.empty()) return 0;
  double best = 0;
  double best_sharpness = -1;
  const auto search = [&](double centre, double span, double step, double bin_mm) {
    const int steps = int(span / step);
    for (int i = -steps; i <= steps; ++i) {
      const double sharpness = ridge_sharpness(points, centre + i * step, bin_mm, ink.cols + ink.rows);
      if (sharpness <= best_sharpness) continue;
      best_sharpness = sharpness;
      best = centre + i * step;
    }
  };
  search(0, kSteepestSkew, 0.4, 0.8);
  search(90, kSteepestSkew, 0.4, 0.8);
  best_sharpness = -1;
  search(best, 0.6, 0.02, 0.15);
  const double quarter = 90 * std::round(best / 90);
  return std::abs(best - quarter) < kNegligibleSkew ? quarter : best;
}

}  // namespace formtally
