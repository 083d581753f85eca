#include "align/long_lines.h"

#include <algorithm>
#include <array>
#include <opencv2/core.hpp>

namespace formtally {
namespace {

// The path moves at most one pixel sideways in this many rows: 18 degrees.
constexpr int kPathStep = 3;
constexpr int kMostPaths = 4;

// 1 where a row of the path could be on a thin line.
cv::Mat_<uchar> thin_ink(const cv::Mat& ink, int faintest) {
  cv::Mat_<uchar> thin(ink.rows / kPathStep, ink.cols, uchar{0});
  const auto level = static_cast<uchar>(faintest);
  for (int y = 0; y < thin.rows; ++y) {
    const uchar* row = ink.ptr(y * kPathStep);
    uchar* out = thin[y];
    for (int x = kLongLineReach, end = ink.cols - kLongLineReach; x < end; ++x) {
      out[x] = (row[x] > level) & (std::max(row[x - kLongLineReach], row[x + kLongLineReach]) <= row[x] / 2);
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

using Knots = std::array<cv::Point2d, 3>;

double parabola_at(const Knots& knots, double y) {
  const auto& [a, b, c] = knots;
  const double first = (b.x - a.x) / (b.y - a.y);
  const double second = (c.x - b.x) / (c.y - b.y);
  return a.x + (y - a.y) * (first + (y - b.y) * (second - first) / (c.y - a.y));
}

// Of the parabolas through three of a dozen evenly spread points, the one that passes near the most.
Knots best_parabola(const std::vector<cv::Point2d>& points, double slack) {
  constexpr size_t kKnots = 12;
  const auto knot = [&](size_t k) { return points[k * (points.size() - 1) / (kKnots - 1)]; };
  Knots best;
  std::ptrdiff_t most = -1;
  for (size_t a = 0; a < kKnots; ++a) {
    for (size_t b = a + 1; b < kKnots; ++b) {
      for (size_t c = b + 1; c < kKnots; ++c) {
        const Knots knots{knot(a), knot(b), knot(c)};
        const auto near = std::ranges::count_if(
            points, [&](cv::Point2d p) { return std::abs(parabola_at(knots, p.y) - p.x) <= slack; });
        if (near <= most) continue;
        most = near;
        best = knots;
      }
    }
  }
  return best;
}

}  // namespace

int LongLine::column_at(int row) const {
  return columns[std::min<size_t>((row + 1) / kPathStep, columns.size() - 1)];
}

double LongLine::cover(double from, double to) const {
  const auto entry = [&](double share) {
    return inked.begin() + static_cast<int>(std::clamp(share, 0.0, 1.0) * static_cast<double>(inked.size()));
  };
  const auto entries = static_cast<double>(entry(to) - entry(from));
  return entries > 0 ? static_cast<double>(std::count(entry(from), entry(to), true)) / entries : 0;
}

std::vector<LongLine> long_lines(const cv::Mat& ink, int faintest, double least_cover) {
  cv::Mat_<uchar> thin = thin_ink(ink, faintest);
  std::vector<LongLine> lines;
  while (!thin.empty() && lines.size() < kMostPaths) {
    LongLine line{richest_path(thin)};
    for (int y = 0; y < thin.rows; ++y) {
      const int x = line.columns[y];
      line.inked.push_back(thin(y, x) != 0);
      std::fill(thin[y] + std::max(0, x - 4), thin[y] + std::min(thin.cols, x + 5), 0);
    }
    if (line.cover() <= least_cover) break;
    lines.push_back(std::move(line));
  }
  return lines;
}

LongLine without_detours(const LongLine& line, double slack) {
  constexpr size_t kFewestPoints = 24;
  std::vector<cv::Point2d> points;
  for (size_t y = 0; y < line.columns.size(); ++y) {
    if (line.inked[y]) points.emplace_back(line.columns[y], y);
  }
  if (points.size() < kFewestPoints) return line;
  const Knots curve = best_parabola(points, slack);
  LongLine direct = line;
  for (size_t y = 0; y < line.columns.size(); ++y) {
    const double x = parabola_at(curve, static_cast<double>(y));
    if (std::abs(x - line.columns[y]) <= slack) continue;
    direct.columns[y] = cvRound(x);
    direct.inked[y] = false;
  }
  return direct;
}

double rows_with_thin_ink(const cv::Mat& ink, int faintest) {
  const cv::Mat_<uchar> thin = thin_ink(ink, faintest);
  int rows = 0;
  for (int y = 0; y < thin.rows; ++y) rows += cv::countNonZero(thin.row(y)) > 0 ? 1 : 0;
  return 1.0 * rows / std::max(1, thin.rows);
}

cv::Range run_at(const cv::Mat& ink, int y, int x, int faintest) {
  const uchar* row = ink.ptr(y);
  for (const int near : {x, x - 1, x + 1, x - 2, x + 2, x - 3, x + 3}) {
    if (near < 0 || near >= ink.cols || row[near] <= faintest) continue;
    cv::Range run(near, near + 1);
    while (run.start > 0 && row[run.start - 1] > faintest) --run.start;
    while (run.end < ink.cols && row[run.end] > faintest) ++run.end;
    return run;
  }
  return {x, x};
}

}  // namespace formtally
