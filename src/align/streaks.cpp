#include "align/streaks.h"

#include <algorithm>
#include <opencv2/core.hpp>
#include <vector>

namespace formtally {
namespace {

constexpr int kFaintestStreak = 18;
// A printed rule stops at the margins; a streak does not.
constexpr double kLeastStreakCover = 0.94;
// As a share of the page: about 2 mm. Wider bands are the scanner's lid, or hide what they cover.
constexpr double kWidestStreak = 0.008;
constexpr int kStreakSamples = 128;

// The runs of columns in which nearly every sampled row has ink.
std::vector<cv::Range> streak_columns(const cv::Mat& samples, int widest) {
  cv::Mat cover;
  cv::reduce(samples > kFaintestStreak, cover, 0, cv::REDUCE_AVG, CV_32F);
  const auto covered = [&](int x) { return cover.at<float>(x) > 255 * kLeastStreakCover; };
  std::vector<cv::Range> runs;
  for (int x = 0; x < cover.cols; ++x) {
    const int start = x;
    while (x < cover.cols && covered(x)) ++x;
    // One more pixel each side takes in its ragged edge.
    if (x > start && x - start <= widest && start > 1 && x + 2 < cover.cols)
      runs.emplace_back(start - 1, x + 1);
  }
  return runs;
}

// Keeps, in a band of columns, only as much ink as there is on both sides of it.
void bridge_columns(cv::Mat& ink, cv::Range band) {
  const auto beside = [&](int y, int x) {
    return std::max({ink.at<uchar>(std::max(y - 1, 0), x), ink.at<uchar>(y, x),
                     ink.at<uchar>(std::min(y + 1, ink.rows - 1), x)});
  };
  std::vector<uchar> own(ink.rows);
  for (int x = band.start; x < band.end; ++x) {
    for (int y = 0; y < ink.rows; ++y) own[y] = ink.at<uchar>(y, x);
    // Where the streak is not black, what lies under it still shows as extra darkness.
    const auto usual = own.begin() + ink.rows * 6 / 10;
    std::nth_element(own.begin(), usual, own.end());
    for (int y = 0; y < ink.rows; ++y) {
      uchar& pixel = ink.at<uchar>(y, x);
      const int through = std::min({pixel, beside(y, band.start - 1), beside(y, band.end)});
      pixel = static_cast<uchar>(std::max(through, pixel - 2 * *usual - 64 > 0 ? pixel - *usual : 0));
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
