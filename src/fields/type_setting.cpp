#include "fields/type_setting.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <vector>

namespace formtally {
namespace {

constexpr double kSmallestLetterMm = 1.1;
constexpr double kSteepestStamp = 0.14;  // 8 degrees.

std::vector<cv::Rect> letters_in(const cv::Mat& ink, double pixels_per_mm) {
  std::vector<std::vector<cv::Point>> outlines;
  cv::findContours(ink, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  std::vector<cv::Rect> pieces;
  pieces.reserve(outlines.size());
  for (const std::vector<cv::Point>& outline : outlines) pieces.push_back(cv::boundingRect(outline));
  std::sort(pieces.begin(), pieces.end(), [](const cv::Rect& a, const cv::Rect& b) { return a.x < b.x; });
  // A worn stamp or a light scan breaks a letter into pieces, one above the other.
  std::vector<cv::Rect> letters;
  for (const cv::Rect& piece : pieces) {
    const int shared = letters.empty() ? 0 : std::min(letters.back().br().x, piece.br().x) - piece.x;
    if (shared > 0 && 2 * shared > std::min(letters.back().width, piece.width)) {
      letters.back() |= piece;
    } else {
      letters.push_back(piece);
    }
  }
  std::erase_if(letters,
                [&](const cv::Rect& letter) { return letter.height < kSmallestLetterMm * pixels_per_mm; });
  return letters;
}

// Takes out the most values that lie within `spread` of each other, and returns how many they were.
int take_cluster(std::vector<double>& values, double spread) {
  std::sort(values.begin(), values.end());
  auto best = values.begin();
  auto best_end = values.begin();
  for (auto first = values.begin(); first != values.end(); ++first) {
    const auto end = std::upper_bound(first, values.end(), *first + spread);
    if (end - first > best_end - best) {
      best = first;
      best_end = end;
    }
  }
  const auto count = static_cast<int>(best_end - best);
  values.erase(best, best_end);
  return count;
}

std::vector<double> levels_of(const std::vector<cv::Rect>& letters, double slope, bool tops) {
  std::vector<double> levels;
  levels.reserve(letters.size());
  for (const cv::Rect& letter : letters)
    levels.push_back((tops ? letter.y : letter.br().y) - slope * (letter.x + letter.width / 2.0));
  return levels;
}

}  // namespace

std::optional<TypeSetting> type_setting_of(const cv::Mat& ink, double pixels_per_mm) {
  constexpr double kSpreadMm = 0.2;  // Round letters overshoot, and scans are coarse.
  const std::vector<cv::Rect> letters = letters_in(ink, pixels_per_mm);
  const auto count = static_cast<int>(letters.size());
  if (count < 2) return {};
  const double spread = (count < kFewLetters ? kSpreadMm / 2 : kSpreadMm) * pixels_per_mm;

  TypeSetting setting{.letters = count};
  int on_baseline = 0;
  // Any two or three letters would stand on some slope.
  const int steps =
      count < kFewLetters ? 0 : cvCeil(2 * kSteepestStamp * (letters.back().x - letters.front().x) / spread);
  for (int step = 0; step <= 2 * steps; ++step) {
    const double slope =
        step == 0 ? 0 : kSteepestStamp * ((step + 1) >> 1) / steps * (step % 2 == 0 ? 1 : -1);
    std::vector<double> bottoms = levels_of(letters, slope, false);
    const int standing = take_cluster(bottoms, spread);
    if (standing <= on_baseline) continue;
    on_baseline = standing;
    setting.slope = slope;
  }
  std::vector<double> tops = levels_of(letters, setting.slope, true);
  int level_tops = take_cluster(tops, spread);
  if (count >= kFewLetters) level_tops += take_cluster(tops, spread);
  // The rest are strokes such as / and letters such as p and t.
  if (on_baseline < 0.7 * count || level_tops < 0.8 * count) return {};

  std::vector<int> heights;
  heights.reserve(letters.size());
  for (const cv::Rect& letter : letters) heights.push_back(letter.height);
  std::sort(heights.begin(), heights.end());
  setting.capital_height = heights[(count - 1) * 3 / 4];
  // Joined-up writing makes a few wide pieces, and those can line up too.
  const auto is_wide = [&](const cv::Rect& letter) { return letter.width > 1.6 * setting.capital_height; };
  if (std::count_if(letters.begin(), letters.end(), is_wide) > 0.25 * count) return {};
  return setting;
}

bool is_square_cut(const cv::Mat& ink) {
  constexpr double kSlightSlope = 0.07;  // 4 degrees.
  constexpr double kLeastShare = 0.34;
  cv::Mat smooth;
  cv::GaussianBlur(ink, smooth, {}, 1);
  cv::Mat across;
  cv::Mat down;
  cv::Scharr(smooth, across, CV_32F, 1, 0);
  cv::Scharr(smooth, down, CV_32F, 0, 1);
  double all = 0;
  double square = 0;
  for (size_t i = 0; i < across.total(); ++i) {
    const double x = std::abs(across.ptr<float>()[i]);
    const double y = std::abs(down.ptr<float>()[i]);
    all += x * x + y * y;
    if (std::min(x, y) < kSlightSlope * std::max(x, y)) square += x * x + y * y;
  }
  return square > kLeastShare * all;
}

}  // namespace formtally
