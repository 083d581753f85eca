#include "marks/skeleton.h"

#include <numbers>
#include <opencv2/core.hpp>

#include "marks/pixels.h"

namespace formtally {
namespace {

// Guo and Hall's test: the pixel is on this pass's side, and taking it neither cuts nor shortens a line.
bool can_peel(const cv::Mat& mask, cv::Point at, int pass) {
  std::array<bool, 8> on{};
  for (size_t k = 0; k < on.size(); ++k) on[k] = mask.at<uchar>(at + kNeighbours[(k + 4 * pass) % 8]) != 0;
  int runs = 0;
  int pairs_before = 0;
  int pairs_after = 0;
  for (size_t k = 0; k < on.size(); k += 2) {
    runs += !on[k] && (on[k + 1] || on[(k + 2) % 8]);
    pairs_before += on[k] || on[(k + 7) % 8];
    pairs_after += on[k] || on[k + 1];
  }
  const int company = std::min(pairs_before, pairs_after);
  return runs == 1 && company >= 2 && company <= 3 && !((on[4] || on[5] || !on[7]) && on[6]);
}

}  // namespace

cv::Mat skeleton_of(const cv::Mat& mask) {
  // Twice the width of the broadest pen. What is still thick after that is a blot, and has no lines.
  constexpr int kMostPasses = 16;
  cv::Mat thin = mask.clone();
  std::vector<cv::Point> left;
  cv::findNonZero(thin, left);
  for (int pass = 0, idle = 0; pass < kMostPasses && idle < 2; ++pass) {
    const auto peeled =
        std::partition(left.begin(), left.end(), [&](cv::Point p) { return !can_peel(thin, p, pass % 2); });
    idle = peeled == left.end() ? idle + 1 : 0;
    std::for_each(peeled, left.end(), [&](cv::Point p) { thin.at<uchar>(p) = 0; });
    left.erase(peeled, left.end());
  }
  return thin;
}

double skeleton_length(const cv::Mat& skeleton) {
  std::vector<cv::Point> points;
  cv::findNonZero(skeleton, points);
  double length = 0;
  for (const cv::Point p : points) {
    const auto on = [&](int dx, int dy) { return skeleton.at<uchar>(p.y + dy, p.x + dx) != 0; };
    length += on(1, 0) + on(0, 1);
    for (const int side : {-1, 1})
      length += on(side, 1) && !on(side, 0) && !on(0, 1) ? std::numbers::sqrt2 : 0;
  }
  return length;
}

}  // namespace formtally
