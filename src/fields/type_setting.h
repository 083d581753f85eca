#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>

namespace formtally {

// Fewer letters than this can line up by chance.
constexpr int kFewLetters = 6;

// A line of type or a stamp, in the pixels of the picture that it was found in.
struct TypeSetting {
  double slope = 0;  // Of its baseline.
  double capital_height = 0;
  int letters = 0;  // Or groups of letters that touch.
};

// Type stands on one straight baseline and reaches just two heights, which no hand manages.
// `ink` is 255 on the letters, at `pixels_per_mm`. Nothing for handwriting.
std::optional<TypeSetting> type_setting_of(const cv::Mat& ink, double pixels_per_mm);

// Whether much of the outline in `ink`, a grey picture, runs exactly upright or level, as that of most
// typed capitals does and that of a pen seldom.
bool is_square_cut(const cv::Mat& ink);

}  // namespace formtally
