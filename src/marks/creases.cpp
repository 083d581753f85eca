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
// A ring around the longest sentence is inked for less of the way, and not in the margins.
constexpr double kLeastCreaseCover = 0.8;
constexpr double kWidestCreaseMm = 3;
constexpr int kMostCreases = 4;

// Rows that are worth following: added ink counts in full, print for a little, as the line may be under it.
cv::Mat_<uchar> crease_worth(const cv::Mat& added_rows, const cv::Mat& ink_rows, int faintest) {
  return ((added_rows > faintest) & 4) | ((ink_rows > faintest) & 1);
}

// The column in each row of the path from top to bottom that gathers the most worth.
std::vector<int> richest_path(const cv::Mat_<uchar>& worth) {
  cv::Mat_<int16_t> best(worth.rows + 1, worth.cols + 2, int16_t{0});
  for (int y = 0; y < worth.rows; ++y) {
    const int16_t* above = best[y];
    const uchar* here = worth[y];
    int16_t* out = best[y + 1] + 1;
    for (int x = 0; x < worth.cols; ++x) {
      const auto turned = static_cast<int16_t>(std::max(above[x], above[x + 2]) - 1);
      out[x] = static_cast<int16_t>(here[x] + std::max(above[x + 1], turned));
    }
  }
  std::vector<int> path(worth.rows);
  int x = static_cast<int>(std::max_element(best[worth.rows] + 1, best[worth.rows] + 1 + worth.cols) -
                           best[worth.rows]);
  for (int y = worth.rows - 1; y >= 0; --y) {
    path[y] = x - 1;
    const int side = best(y, x - 1) > best(y, x + 1) ? x - 1 : x + 1;
    if (best(y, side) - 1 > best(y, x)) x = side;
  }
  return path;
}

bool runs_right_across(const std::vector<int>& path, const cv::Mat_<uchar>& worth) {
  const auto cover = [&](double from, double to, int least) {
    int covered = 0;
    const cv::Range rows(static_cast<int>(from * worth.rows), static_cast<int>(to * worth.rows));
    for (int y = rows.start; y < rows.end; ++y) covered += worth(y, path[y]) >= least;
    return static_cast<double>(covered) / std::max(1, rows.size());
  };
  return cover(0.03, 0.97, 1) > kLeastCreaseCover && cover(0.03, 0.97, 4) > 0.35 &&
         cover(0.01, 0.07, 1) + cover(0.93, 0.99, 1) > 0.9;
}

// The inked columns of a row at or next to `x`.
cv::Range run_at(const cv::Mat& added, int y, int x, int faintest) {
  const uchar* row = added.ptr(y);
  for (const int near : {x, x - 1, x + 1, x - 2, x + 2}) {
    if (near < 0 || near >= added.cols || row[near] <= faintest) continue;
    cv::Range run(near, near + 1);
    while (run.start > 0 && row[run.start - 1] > faintest) --run.start;
    while (run.end < added.cols && row[run.end] > faintest) ++run.end;
    return run;
  }
  return {x, x};
}

// Says whether the line was narrow enough to take out.
bool erase_along(cv::Mat& added, const std::vector<int>& path, int faintest) {
  const auto column = [&](int y) { return path[std::min<size_t>((y + 1) / kCreaseStep, path.size() - 1)]; };
  std::vector<int> widths;
  std::vector<int> peaks;
  for (int y = 0; y < added.rows; ++y) {
    const cv::Range run = run_at(added, y, column(y), faintest);
    if (run.empty()) continue;
    widths.push_back(run.size());
    peaks.push_back(*std::max_element(added.ptr(y) + run.start, added.ptr(y) + run.end));
  }
  if (widths.empty() || quantile(widths, 0.5) > work_px(kWidestCreaseMm)) return false;
  const int width = quantile(widths, 0.75);
  const int darkness = quantile(peaks, 0.75) * 5 / 4;
  for (int y = 0; y < added.rows; ++y) {
    cv::Range run = run_at(added, y, column(y), faintest);
    uchar* row = added.ptr(y);
    const bool alone = run.size() <= width + 1;
    run = {std::max(run.start, column(y) - width - 1), std::min(run.end, column(y) + width + 2)};
    for (int x = run.start; x < run.end; ++x) {
      // Where a stroke meets the line, the stroke is what is darker, or else all of it.
      if (row[x] <= darkness && (alone || darkness < 128)) row[x] = 0;
    }
  }
  return true;
}

cv::Mat stepped_rows(const cv::Mat& picture) {
  return {picture.rows / kCreaseStep, picture.cols, CV_8U, picture.data, picture.step * kCreaseStep};
}

void remove_upright_creases(cv::Mat& added, const cv::Mat& ink, int faintest) {
  for (int found = 0; found < kMostCreases; ++found) {
    const cv::Mat_<uchar> worth = crease_worth(stepped_rows(added), stepped_rows(ink), faintest);
    const std::vector<int> path = richest_path(worth);
    if (!runs_right_across(path, worth) || !erase_along(added, path, faintest)) return;
  }
}

// Whether most rows, and most columns, have any added ink: cheap, and false for most pages.
std::pair<bool, bool> inked_throughout(const cv::Mat& added, int faintest) {
  constexpr double kLeastShare = 0.6;
  std::vector<uchar> columns(added.cols);
  int rows = 0;
  for (int y = 0; y < added.rows; ++y) {
    const uchar* row = added.ptr(y);
    uchar* most = columns.data();
    uchar darkest = 0;
    for (int x = 0, count = added.cols; x < count; ++x) {
      most[x] = std::max(most[x], row[x]);
      darkest = std::max(darkest, row[x]);
    }
    rows += darkest > faintest;
  }
  return {rows > kLeastShare * added.rows, std::ranges::count_if(columns, [&](uchar most) {
                                             return most > faintest;
                                           }) > kLeastShare * added.cols};
}

}  // namespace

void remove_creases(cv::Mat& added, const cv::Mat& ink, int faintest) {
  const auto [down, across] = inked_throughout(added, faintest);
  if (down) remove_upright_creases(added, ink, faintest);
  if (!across) return;
  cv::Mat turned = added.t();
  remove_upright_creases(turned, ink.t(), faintest);
  cv::transpose(turned, added);
}

}  // namespace formtally
