#include "marks/creases.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "align/long_lines.h"
#include "base/quantile.h"
#include "marks/pixels.h"

namespace formtally {
namespace {

// Black and white scanning breaks a light line into dashes, and print hides some more.
constexpr double kLeastCreaseCover = 0.3;
// The share of the page at each end into which a crease runs, and no ring around a sentence does.
constexpr double kSideMargin = 0.065;
// No mark runs up the page, so this can allow for the bare paper around a shrunk photocopy.
constexpr double kEndMargin = 0.1;
// A fold is straight, and stays near one smooth curve even where the paper has curled.
constexpr double kFoldSlackMm = 0.6;
constexpr double kLeastOnCurve = 0.6;

// Underlines side by side and a note in the margin also line up, but with bare paper between them.
bool has_long_gap(const LongLine& line) {
  constexpr int kSteps = 40;
  constexpr int kLongestGap = 8;
  for (int step = 0; step + kLongestGap <= kSteps; ++step) {
    if (line.cover(1.0 * step / kSteps, 1.0 * (step + kLongestGap) / kSteps) < kLeastCreaseCover / 8)
      return true;
  }
  return false;
}

bool runs_right_across(const LongLine& line, double margin) {
  return line.cover() > kLeastCreaseCover * 0.7 &&
         std::min(line.cover(0, 0.4), line.cover(0.6, 1)) > kLeastCreaseCover / 3 &&
         std::max(line.cover(0, margin), line.cover(1 - margin, 1)) > kLeastCreaseCover;
}

void erase_along(cv::Mat& added, const LongLine& line, int faintest, bool along_text) {
  const double margin = along_text ? kSideMargin : kEndMargin;
  const auto in_margin = [&](int y) { return std::min(y, added.rows - y) < margin * added.rows; };
  const auto column = [&](int y) { return line.column_at(y); };
  std::vector<int> peaks{faintest};
  for (int y = 0; y < added.rows; ++y) {
    // Only the margins show for certain how dark and wide it is: in between, it may follow an underline.
    if (!in_margin(y)) continue;
    const cv::Range run = run_at(added, y, column(y), faintest);
    if (!run.empty()) peaks.push_back(darkest_of(added.ptr(y, run.start), run.size()));
  }
  const int darkness = quantile(peaks, 0.8) * 7 / 4;
  const auto width_at = [&](int level) {
    std::vector<int> widths{1};
    for (int y = 0; y < added.rows; ++y) {
      if (along_text && !in_margin(y)) continue;
      if (const cv::Range run = run_at(added, y, column(y), level); !run.empty())
        widths.push_back(run.size());
    }
    return std::min(quantile(widths, 0.75), 2 * kLongLineReach);
  };
  const int width = width_at(faintest);
  // Show-through beside a dark line is no stroke.
  const int stroke = std::max(faintest, darkness / 5);
  const int core = width_at(stroke);
  for (int y = 0; y < added.rows; ++y) {
    const cv::Range run = run_at(added, y, column(y), faintest);
    // Where a stroke meets the line, the stroke is what is darker, or else all of it.
    if (darkness >= 128 && run_at(added, y, column(y), stroke).size() > core + 1) continue;
    uchar* row = added.ptr(y);
    for (int x = std::max(run.start, column(y) - width - 2); x < std::min(run.end, column(y) + width + 3);
         ++x) {
      if (row[x] <= darkness) row[x] = 0;
    }
  }
}

// Says whether it found any. With `along_text`, the page has been turned so that its lines are upright.
bool remove_upright_creases(cv::Mat& added, int faintest, bool along_text) {
  const double margin = along_text ? kSideMargin : kEndMargin;
  bool found = false;
  for (const LongLine& path : long_lines(added, faintest, kLeastCreaseCover * 0.7)) {
    // A feeder's slip bends a streak, and no mark could be taken for one.
    const LongLine line = along_text ? without_detours(path, kFoldSlackMm * kWorkPxPerMm) : path;
    const bool underlines = along_text && (line.cover() < kLeastOnCurve * path.cover() || has_long_gap(line));
    if (underlines || !runs_right_across(line, margin)) continue;
    erase_along(added, line, faintest, along_text);
    found = true;
  }
  return found;
}

// Whether a line may run into the top or bottom margin: cheap, and false for most pages.
bool inked_margin(const cv::Mat& top, const cv::Mat& bottom, int faintest) {
  return rows_with_thin_ink(top, faintest) > kLeastCreaseCover ||
         rows_with_thin_ink(bottom, faintest) > kLeastCreaseCover;
}

}  // namespace

void remove_creases(cv::Mat& added, int faintest) {
  const int rows = static_cast<int>(added.rows * kEndMargin);
  const int columns = static_cast<int>(added.cols * kSideMargin);
  if (std::min(rows, columns) == 0) return;
  if (inked_margin(added.rowRange(0, rows), added.rowRange(added.rows - rows, added.rows), faintest)) {
    remove_upright_creases(added, faintest, /*along_text=*/false);
  }
  if (inked_margin(added.colRange(0, columns).t(), added.colRange(added.cols - columns, added.cols).t(),
                   faintest)) {
    cv::Mat turned = added.t();
    if (remove_upright_creases(turned, faintest, /*along_text=*/true)) cv::transpose(turned, added);
  }
}

}  // namespace formtally
