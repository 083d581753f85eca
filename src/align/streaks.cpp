#include "align/streaks.h"

#include <algorithm>
#include <array>
#include <opencv2/core.hpp>
#include <vector>

#include "base/quantile.h"

namespace formtally {
namespace {

constexpr int kFaintestStreak = 18;
// A printed rule stops at the margins; a streak does not.
constexpr double kLeastStreakCover = 0.94;
// As a share of the page: about 2 mm. Wider bands are the scanner's lid, or hide what they cover.
constexpr double kWidestStreak = 0.008;
constexpr int kStreakSamples = 128;
// A streak on the paper lies a little askew, so it fades from one column into the next down the page.
constexpr int kStretches = 12;
constexpr int kFarthestDrift = 4;

// The runs of columns in which nearly every sampled row has ink.
std::vector<cv::Range> streak_columns(const cv::Mat& samples, int widest) {
  cv::Mat cover;
  cv::reduce(samples > kFaintestStreak, cover, 0, cv::REDUCE_AVG, CV_32F);
  const auto covered = [&](int x) { return cover.at<float>(x) > 255 * kLeastStreakCover; };
  const auto drifts_into = [&](int x) {
    const int end = samples.rows / kStretches;
    return cv::countNonZero(samples.col(x).rowRange(0, 2 * end) > kFaintestStreak) > end ||
           cv::countNonZero(samples.col(x).rowRange(samples.rows - 2 * end, samples.rows) > kFaintestStreak) >
               end;
  };
  std::vector<cv::Range> runs;
  for (int x = 0; x < cover.cols; ++x) {
    const int start = x;
    while (x < cover.cols && covered(x)) ++x;
    if (x == start || x - start > widest || start <= 1 || x + 2 >= cover.cols) continue;
    // One more pixel each side takes in its ragged edge.
    cv::Range run(start - 1, x + 1);
    while (run.start > std::max(1, start - kFarthestDrift) && drifts_into(run.start)) --run.start;
    while (run.end < std::min(cover.cols - 2, x + kFarthestDrift) && drifts_into(run.end - 1)) ++run.end;
    runs.push_back(run);
  }
  return runs;
}

// How dark a column of a streak is by itself, in each stretch or those next to it.
std::array<int, kStretches> usual_darkness(const cv::Mat& column) {
  std::array<int, kStretches> usual{};
  for (int k = 0; k < kStretches; ++k) {
    const cv::Mat_<uchar> stretch =
        column.rowRange(k * column.rows / kStretches, (k + 1) * column.rows / kStretches);
    const int level = quantile(std::vector<uchar>(stretch.begin(), stretch.end()), 0.5);
    for (int near = std::max(0, k - 1); near <= std::min(k + 1, kStretches - 1); ++near)
      usual[near] = std::max(usual[near], level);
  }
  return usual;
}

// Keeps, in a band of columns, only as much ink as there is on both sides of it.
void bridge_columns(cv::Mat& ink, cv::Range band) {
  const auto beside = [&](int y, int x) {
    return std::max({ink.at<uchar>(std::max(y - 1, 0), x), ink.at<uchar>(y, x),
                     ink.at<uchar>(std::min(y + 1, ink.rows - 1), x)});
  };
  for (int x = band.start; x < band.end; ++x) {
    const std::array<int, kStretches> stretches = usual_darkness(ink.col(x));
    for (int y = 0; y < ink.rows; ++y) {
      const int usual = stretches[y * kStretches / ink.rows];
      uchar& pixel = ink.at<uchar>(y, x);
      const int through = std::min({pixel, beside(y, band.start - 1), beside(y, band.end)});
      // Where the streak is not black, what lies under it still shows as extra darkness.
      pixel = static_cast<uchar>(std::max(through, pixel - 2 * usual - 64 > 0 ? pixel - usual : 0));
    }
  }
}

}  // namespace

void remove_streaks(cv::Mat& ink) {
  if (std::min(ink.rows, ink.cols) < kStreakSamples) return;
  const int widest = static_cast<int>(std::max(ink.rows, ink.cols) * kWidestStreak);
  cv::Mat rows(kStreakSamples, ink.cols, CV_8U);
  cv::Mat columns(ink.rows, kStreakSamples / 4, CV_8U);
  for (int k = 0; k < kStreakSamples; ++k) ink.row(k * ink.rows / kStreakSamples).copyTo(rows.row(k));
  for (int y = 0; y < ink.rows; ++y) {
    const uchar* row = ink.ptr(y);
    uchar* samples = columns.ptr(y);
    for (int k = 0; k < kStreakSamples / 4; ++k) samples[k] = row[(4 * k + 2) * ink.cols / kStreakSamples];
  }
  for (const cv::Range band : streak_columns(rows, widest)) bridge_columns(ink, band);
  const std::vector<cv::Range> across = streak_columns(columns.t(), widest);
  if (across.empty()) return;
  cv::Mat turned = ink.t();
  for (const cv::Range band : across) bridge_columns(turned, band);
  ink = turned.t();
}

}  // namespace formtally
