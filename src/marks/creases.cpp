#include "marks/creases.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "base/quantile.h"
#include "marks/pixels.h"

namespace formtally {
namespace {

// The path moves at most one pixel sideways in this many rows: 18 degrees.
constexpr int kCreaseStep = 3;
constexpr int kCreaseReach = 10;  // Half of the widest, in pixels.
// Black and white scanning breaks a light line into dashes, and print hides some more.
constexpr double kLeastCreaseCover = 0.3;
// The share of the page at each end into which a crease runs, and no ring around a sentence does.
constexpr double kSideMargin = 0.065;
// No mark runs up the page, so this can allow for the bare paper around a shrunk photocopy.
constexpr double kEndMargin = 0.1;
constexpr int kMostCreaseTries = 4;

// 1 where a row of the path could be on a thin line.
cv::Mat_<uchar> thin_ink(const cv::Mat& added, int faintest) {
  cv::Mat_<uchar> thin(added.rows / kCreaseStep, added.cols, uchar{0});
  const auto level = static_cast<uchar>(faintest);
  for (int y = 0; y < thin.rows; ++y) {
    const uchar* row = added.ptr(y * kCreaseStep);
    uchar* out = thin[y];
    for (int x = kCreaseReach, end = added.cols - kCreaseReach; x < end; ++x) {
      out[x] = (row[x] > level) & (std::max(row[x - kCreaseReach], row[x + kCreaseReach]) <= row[x] / 2);
    }
  }
  return thin;
}

// The column in each row of the path from top to bottom that gathers the most ink with the fewest turns.
std::vector<int> richest_path(const cv::Mat_<uchar>& thin) {
  constexpr int kInkWorth = 3;
  constexpr int kTurnCost = 2;
  cv::Mat_<int16_t> best(thin.rows + 1, thin.cols + 2, int16_t{0});
  for (int y = 0; y < thin.rows; ++y) {
    const int16_t* above = best[y];
    const uchar* here = thin[y];
    int16_t* out = best[y + 1] + 1;
    for (int x = 0, end = thin.cols; x < end; ++x) {
      const auto turned = static_cast<int16_t>(std::max(above[x], above[x + 2]) - kTurnCost);
      out[x] = static_cast<int16_t>(here[x] * kInkWorth + std::max(above[x + 1], turned));
    }
  }
  std::vector<int> path(thin.rows);
  const int16_t* last = best[thin.rows];
  int x = static_cast<int>(std::max_element(last + 1, last + 1 + thin.cols) - last);
  for (int y = thin.rows - 1; y >= 0; --y) {
    path[y] = x - 1;
    const int side = best(y, x - 1) > best(y, x + 1) ? x - 1 : x + 1;
    if (best(y, side) - kTurnCost > best(y, x)) x = side;
  }
  return path;
}

// The inked share of a path between two shares of its length.
double cover_of(const std::vector<int>& path, const cv::Mat_<uchar>& thin, double from, double to) {
  int covered = 0;
  const cv::Range rows(static_cast<int>(from * thin.rows), static_cast<int>(to * thin.rows));
  for (int y = rows.start; y < rows.end; ++y) covered += thin(y, path[y]);
  return static_cast<double>(covered) / std::max(1, rows.size());
}

// Underlines side by side and a note in the margin also line up, but with bare paper between them.
bool has_long_gap(const std::vector<int>& path, const cv::Mat_<uchar>& thin) {
  constexpr int kSteps = 40;
  constexpr int kLongestGap = 8;
  for (int step = 0; step + kLongestGap <= kSteps; ++step) {
    if (cover_of(path, thin, 1.0 * step / kSteps, 1.0 * (step + kLongestGap) / kSteps) <
        kLeastCreaseCover / 8)
      return true;
  }
  return false;
}

bool runs_right_across(const std::vector<int>& path, const cv::Mat_<uchar>& thin, double margin) {
  const auto cover = [&](double from, double to) { return cover_of(path, thin, from, to); };
  return cover(0, 1) > kLeastCreaseCover * 0.7 &&
         std::min(cover(0, 0.4), cover(0.6, 1)) > kLeastCreaseCover / 3 &&
         std::max(cover(0, margin), cover(1 - margin, 1)) > kLeastCreaseCover;
}

// The inked columns of a row at or next to `x`.
cv::Range run_at(const cv::Mat& added, int y, int x, int faintest) {
  const uchar* row = added.ptr(y);
  for (const int near : {x, x - 1, x + 1, x - 2, x + 2, x - 3, x + 3}) {
    if (near < 0 || near >= added.cols || row[near] <= faintest) continue;
    cv::Range run(near, near + 1);
    while (run.start > 0 && row[run.start - 1] > faintest) --run.start;
    while (run.end < added.cols && row[run.end] > faintest) ++run.end;
    return run;
  }
  return {x, x};
}

void erase_along(cv::Mat& added, const std::vector<int>& path, int faintest, double margin) {
  const auto column = [&](int y) { return path[std::min<size_t>((y + 1) / kCreaseStep, path.size() - 1)]; };
  std::vector<int> peaks{faintest};
  for (int y = 0; y < added.rows; ++y) {
    // Only the margins show for certain how dark it is: in between, the path may follow an underline.
    if (std::min(y, added.rows - y) >= margin * added.rows) continue;
    const cv::Range run = run_at(added, y, column(y), faintest);
    if (!run.empty()) peaks.push_back(darkest_of(added.ptr(y, run.start), run.size()));
  }
  const int darkness = quantile(peaks, 0.8) * 7 / 4;
  const auto width_at = [&](int level) {
    std::vector<int> widths{1};
    for (int y = 0; y < added.rows; ++y) {
      if (const cv::Range run = run_at(added, y, column(y), level); !run.empty())
        widths.push_back(run.size());
    }
    return std::min(quantile(widths, 0.75), 2 * kCreaseReach);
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
  cv::Mat_<uchar> thin = thin_ink(added, faintest);
  bool found = false;
  for (int attempt = 0; attempt < kMostCreaseTries; ++attempt) {
    const std::vector<int> path = richest_path(thin);
    if (runs_right_across(path, thin, margin) && !(along_text && has_long_gap(path, thin))) {
      erase_along(added, path, faintest, margin);
      found = true;
    }
    int inked = 0;
    for (int y = 0; y < thin.rows; ++y) {
      inked += thin(y, path[y]);
      std::fill(thin[y] + std::max(0, path[y] - 4), thin[y] + std::min(thin.cols, path[y] + 5), 0);
    }
    if (inked < kLeastCreaseCover * 0.7 * thin.rows) break;
  }
  return found;
}

// Whether a line may run into the top or bottom margin: cheap, and false for most pages.
bool inked_margin(const cv::Mat& top, const cv::Mat& bottom, int faintest) {
  return std::ranges::any_of(std::array{top, bottom}, [&](const cv::Mat& margin) {
    const cv::Mat_<uchar> thin = thin_ink(margin, faintest);
    int rows = 0;
    for (int y = 0; y < thin.rows; ++y) rows += darkest_of(thin[y], thin.cols);
    return rows > kLeastCreaseCover * thin.rows;
  });
}

}  // namespace

void remove_creases(cv::Mat& added, int faintest) {
  const int rows = static_cast<int>(added.rows * kEndMargin);
  const int columns = static_cast<int>(added.cols * kSideMargin);
  if (std::min(rows, columns) < kCreaseStep) return;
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
