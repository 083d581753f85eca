#include "marks/added_ink.h"

#include <algorithm>
#include <cstring>
#include <opencv2/imgproc.hpp>
#include "base/quantile.h"
#include "marks/allowance.h"
#include "marks/creases.h"
#include "marks/join.h"
#include "marks/pixels.h"

namespace formtally {
namespace {

// Darkness beyond the allowance, 0 to 255. Light pencil reaches the second; its edges the first.
constexpr int kFaintestEdge = 16;
constexpr int kFaintestStroke = 30;
// With this much allowed for print, a pen adds too little to be seen.
constexpr int kMaskingAllowance = 110;

// The pixels that touch `seed`, taken out of `unclaimed`.
std::vector<cv::Point> flood_from(cv::Mat& unclaimed, cv::Point seed) {
  const cv::Rect page({}, unclaimed.size());
  std::vector<cv::Point> pixels{seed};
  unclaimed.at<uchar>(seed) = 0;
  for (size_t next = 0; next < pixels.size(); ++next) {
    for (const cv::Point step : kNeighbours) {
      const cv::Point at = pixels[next] + step;
      if (!page.contains(at) || unclaimed.at<uchar>(at) == 0) continue;
      unclaimed.at<uchar>(at) = 0;
      pixels.push_back(at);
    }
  }
  return pixels;
}

int stroke_darkness(const std::vector<cv::Point>& pixels, const cv::Mat& darkness) {
  std::vector<int> levels;
  levels.reserve(pixels.size());
  for (const cv::Point p : pixels) levels.push_back(darkness.at<uchar>(p));
  return quantile(levels, 0.8);
}

// The darkness that a stroke must reach: more than usual where the other side shows through, which
// leaves light ink all over the page as no pen does.
int faintest_stroke(const cv::Mat& darkness) {
  constexpr int kDarkestShowThrough = 75;
  constexpr double kLeastShowThroughShare = 0.03;
  constexpr int kRun = 32;
  std::vector<int> light;
  int runs = 0;
  for (int y = 0; y < darkness.rows; y += 3) {
    for (int x = 0; x + kRun <= darkness.cols; x += kRun, ++runs) {
      const int darkest = darkest_of(darkness.ptr(y, x), kRun);
      if (darkest > kFaintestEdge / 2 && darkest < kDarkestShowThrough) light.push_back(darkest);
    }
  }
  if (static_cast<double>(light.size()) <= kLeastShowThroughShare * runs) return kFaintestStroke;
  return std::max(kFaintestStroke, quantile(light, 0.9) * 3 / 2);
}

bool clings_to_print(const std::vector<cv::Point>& pixels, const cv::Mat& print) {
  constexpr int kReach = 2;
  constexpr int kSurePrint = 100;
  constexpr int kFewestFree = 2;
  int free = 0;
  for (const cv::Point p : pixels) {
    const cv::Rect near = padded({p.x, p.y, 1, 1}, kReach) & cv::Rect({}, print.size());
    int darkest = 0;
    for (int y = near.y; y < near.br().y; ++y)
      darkest = std::max(darkest, darkest_of(print.ptr(y, near.x), near.width));
    if (darkest < kSurePrint && ++free == kFewestFree) return false;
  }
  return true;
}

// Whether a piece is only a darker patch of a halftone, wholly within the blank's shading.
bool is_mottle(const Trace& piece, const cv::Mat& darkness, const cv::Mat& shade) {
  constexpr int kDarkestMottle = 60;
  return !shade.empty() && stroke_darkness(piece.pixels, darkness) < kDarkestMottle &&
         std::ranges::all_of(piece.pixels, [&](cv::Point p) { return shade.at<uchar>(p) != 0; });
}

// Whether a piece is anywhere two pixels thick in both directions, as misplaced print seldom is.
bool has_body(const Trace& piece, const cv::Mat& darkness) {
  constexpr int kLongestBoxSide = 30;
  const auto [narrow, length] = std::minmax(piece.box.width, piece.box.height);
  // The side of a box that came out bolder than the rest.
  if (narrow <= 3 && length >= 3 * narrow && length <= kLongestBoxSide) return false;
  const cv::Rect page({}, darkness.size());
  return std::ranges::any_of(piece.pixels, [&](cv::Point p) {
    if (!page.contains(p + cv::Point(1, 1))) return false;
    const uchar* row = darkness.ptr(p.y, p.x);
    return std::min({row[0], row[1], row[darkness.step], row[darkness.step + 1]}) * 3 > piece.darkness;
  });
}

// The pieces of added ink, each cut at a level that suits its own darkness, so that a dark stroke
// keeps its true width and sheds the show-through that touches it.
std::vector<Trace> pieces_of(const cv::Mat& darkness, const cv::Mat& ink, int faintest) {
  constexpr double kEdgeShare = 0.35;
  std::vector<Trace> pieces;
  const int faintest_edge = faintest * kFaintestEdge / kFaintestStroke;
  cv::Mat unclaimed = darkness > faintest_edge;
  for (int y = 0; y < darkness.rows; ++y) {
    const uchar* row = unclaimed.ptr(y);
    const auto next_ink = [&](const uchar* from) {
      return static_cast<const uchar*>(std::memchr(from, 255, row + darkness.cols - from));
    };
    for (const uchar* at = next_ink(row); at != nullptr; at = next_ink(at)) {
      Trace piece{.pixels = flood_from(unclaimed, {static_cast<int>(at - row), y})};
      const int beyond = stroke_darkness(piece.pixels, darkness);
      if (beyond < faintest) continue;
      piece.darkness = stroke_darkness(piece.pixels, ink);
      std::erase_if(piece.pixels, [&](cv::Point p) {
        return ink.at<uchar>(p) < kEdgeShare * piece.darkness ||
               darkness.at<uchar>(p) < kEdgeShare / 2 * beyond;
      });

      if (piece.pixels.empty()) continue;
      piece.box = cv::boundingRect(piece.pixels);
      pieces.push_back(std::move(piece));
    }
  }
  return pieces;
}

}  // namespace

AddedInk added_ink(const Fit& fit, const Reference& blank) {
  const Allowance allowance = measure_allowance(fit.ink, blank);
  const auto masking =
      std::ranges::lower_bound(allowance, allowance[0] + kMaskingAllowance) - allowance.begin();
  AddedInk added{.darkness = ink_beyond(fit.ink, blank, allowance),
                 .masking_halo = static_cast<int>(masking)};
  remove_creases(added.darkness, kFaintestEdge);
  added.strokes = cv::Mat::zeros(fit.ink.size(), CV_8U);
  std::vector<Trace> pieces =
      pieces_of(added.darkness, fit.ink, faintest_stroke(added.darkness(middle_of(added.darkness))));
  for (Trace& piece : pieces) {
    piece.clings =
        clings_to_print(piece.pixels, blank.ink()) || is_mottle(piece, added.darkness, blank.shade());
  }
  std::erase_if(pieces, [&](const Trace& piece) { return piece.clings && !has_body(piece, added.darkness); });
  added.traces = join_pieces(std::move(pieces), fit.ink, blank.halo());
  std::erase_if(added.traces, [](const Trace& trace) { return trace.clings; });
  for (const Trace& trace : added.traces) {
    for (const cv::Point p : trace.pixels) added.strokes.at<uchar>(p) = 255;
  }
  return added;
}

}  // namespace formtally
