#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

// Thin lines that run down an ink picture, at a slant and with gaps, as folds and streaks do.

namespace formtally {

// Half of the widest, in pixels.
constexpr int kLongLineReach = 10;

struct LongLine {
  // These have an entry for every few rows.
  std::vector<int> columns;
  std::vector<bool> inked;

  int column_at(int row) const;
  // The inked share between two shares of its length.
  double cover(double from = 0, double to = 1) const;
};

// The few paths from top to bottom that gather the most thin ink, best first.
std::vector<LongLine> long_lines(const cv::Mat& ink, int faintest, double least_cover);

// The path with its detours cut off: where it leaves one smooth curve by more than `slack` pixels, it
// follows the curve instead, and counts as bare.
LongLine without_detours(const LongLine& line, double slack);

// The share of the rows that have thin ink anywhere.
double rows_with_thin_ink(const cv::Mat& ink, int faintest);

// The inked columns of a row at or next to `x`.
cv::Range run_at(const cv::Mat& ink, int y, int x, int faintest);

}  // namespace formtally
