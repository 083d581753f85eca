#include "marks/added_ink.h"

#include <algorithm>
#include <cstring>
#include <opencv2/imgproc.hpp>

#include "base/quantile.h"
#include "marks/allowance.h"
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

// The pieces of added ink, each cut at a level that suits its own darkness, so that a dark stroke
// keeps its true width and sheds the show-through that touches it.
std::vector<Trace> pieces_of(const cv::Mat& darkness, const cv::Mat& halo, int clear_halo) {
  constexpr double kEdgeShare = 0.35;
  std::vector<Trace> pieces;
  cv::Mat unclaimed = darkness > kFaintestEdge;
  for (int y = 0; y < darkness.rows; ++y) {
    const uchar* row = unclaimed.ptr(y);
    for (const uchar* at = row;
         (at = static_cast<const uchar*>(std::memchr(at, 255, row + darkness.cols - at)));) {
      Trace piece{.pixels = flood_from(unclaimed, {static_cast<int>(at - row), y})};
      piece.darkness = stroke_darkness(piece.pixels, darkness);
      if (piece.darkness < kFaintestStroke) continue;
      std::erase_if(piece.pixels,
                    [&](cv::Point p) { return darkness.at<uchar>(p) < kEdgeShare * piece.darkness; });
      // Print that is bolder or a little out of place leaves slivers that cling to it.
      const auto clear =
          std::ranges::count_if(piece.pixels, [&](cv::Point p) { return halo.at<uchar>(p) < clear_halo; });
      if (clear < 2 && piece.darkness < 100) continue;
      piece.box = cv::boundingRect(piece.pixels);
      pieces.push_back(std::move(piece));
    }
  }
  return pieces;
}

}  // namespace

AddedInk added_ink(const Fit& fit, const Reference& blank) {
  const Allowance allowance = measure_allowance(fit.ink, blank.halo());
  const auto halo_allowing = [&](int level) {
    return static_cast<int>(std::ranges::lower_bound(allowance, allowance[0] + level) - allowance.begin());
  };
  AddedInk added{.darkness = ink_beyond(fit.ink, blank, allowance),
                 .masking_halo = halo_allowing(kMaskingAllowance)};
  added.strokes = cv::Mat::zeros(fit.ink.size(), CV_8U);
  added.traces = join_pieces(pieces_of(added.darkness, blank.halo(), halo_allowing(30)), fit.ink);
  for (const Trace& trace : added.traces) {
    for (const cv::Point p : trace.pixels) added.strokes.at<uchar>(p) = 255;
  }
  return added;
}

}  // namespace formtally
