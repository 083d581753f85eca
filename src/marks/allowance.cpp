#include "marks/allowance.h"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "align/vector_code.h"
#include "marks/pixels.h"

namespace formtally {
namespace {

// The halo is pooled in bins of this many values, and every seventh row is enough to fill them.
constexpr int kHaloBin = 4;
constexpr int kRowStep = 7;
// High enough to cover print that is a little out of place, low enough that pens do not reach it.
constexpr double kPrintQuantile = 0.9;
constexpr double kPrintMargin = 1.3;
constexpr int kNegligibleInk = 8;

// The ink beyond the least that is ever allowed, which is the grain and twice the halo.
FORMTALLY_VECTOR_CODE void beyond_least(const uchar* ink, const uchar* halo, uchar grain,
                                        uchar* __restrict out, int count) {
  const auto less = [](uchar a, uchar b) { return static_cast<uchar>(std::max(a, b) - b); };
  for (int x = 0; x < count; ++x) {
    const uchar rest = less(less(less(ink[x], halo[x]), halo[x]), grain);
    out[x] = rest > kNegligibleInk ? rest : 0;
  }
}

using InkCounts = std::array<int, 256>;

int quantile_of(const InkCounts& counts, double share) {
  const double wanted = share * std::accumulate(counts.begin(), counts.end(), 0);
  int level = 0;
  for (int seen = counts[0]; seen < wanted;) seen += counts[++level];
  return level;
}

}  // namespace

Allowance measure_allowance(const cv::Mat& ink, const Reference& blank) {
  constexpr int kFewestSamples = 20;
  std::vector<InkCounts> counts(256 / kHaloBin);
  // A blank that was computed from scans may take in a lid or a desk, which is not the paper's grain.
  const cv::Rect middle = middle_of(ink);
  for (int y = 0; y < ink.rows; y += kRowStep) {
    const uchar* near = blank.halo().ptr(y);
    const uchar* shade = blank.shade().empty() ? nullptr : blank.shade().ptr(y);
    const uchar* dark = ink.ptr(y);
    // Bare paper is most of the page, and a sample of it will do.
    for (int x = y % 4; x < ink.cols; x += near[x] == 0 ? 4 : 1) {
      if ((!shade || shade[x] == 0) && (near[x] >= kHaloBin || middle.contains({x, y})))
        ++counts[near[x] / kHaloBin][dark[x]];
    }
  }
  Allowance allowance{};
  const int grain = quantile_of(counts[0], 0.75);
  int level = grain;
  for (int value = 0; value < 256; ++value) {
    const InkCounts& bin = counts[value / kHaloBin];
    if (value >= kHaloBin && std::accumulate(bin.begin(), bin.end(), 0) >= kFewestSamples) {
      level = std::max(level, static_cast<int>(quantile_of(bin, kPrintQuantile) * kPrintMargin));
    }
    allowance[value] = std::min(255, std::max(level, grain + 2 * value));
  }
  return allowance;
}

cv::Mat ink_beyond(const cv::Mat& ink, const Reference& blank, const Allowance& allowance) {
  cv::Mat beyond(ink.size(), CV_8U);
  for (int y = 0; y < ink.rows; ++y) {
    const uchar* dark = ink.ptr(y);
    const uchar* near = blank.halo().ptr(y);
    uchar* out = beyond.ptr(y);
    beyond_least(dark, near, static_cast<uchar>(allowance[0]), out, ink.cols);
    // Most of the page is settled by that, eight pixels at a time, without the table.
    for (int start = 0; start < ink.cols; start += sizeof(uint64_t)) {
      const int end = std::min<int>(start + sizeof(uint64_t), ink.cols);
      uint64_t any = 1;
      if (end - start == sizeof any) std::memcpy(&any, out + start, sizeof any);
      if (any == 0) continue;
      for (int x = start; x < end; ++x)
        out[x] = static_cast<uchar>(std::max(0, dark[x] - allowance[near[x]]));
    }
  }
  if (blank.shade().empty()) return beyond;

  // A scanner may show shading darker than the blank does, or as dots. A stroke outlasts a slight blur.
  constexpr double kShadeMargin = 1.5;
  constexpr int kShadeGrain = 25;
  const cv::Rect shaded = cv::boundingRect(blank.shade());
  const cv::Mat shade = blank.shade()(shaded);
  cv::Mat smooth;
  cv::blur(ink(shaded), smooth, {3, 3});
  const cv::Mat over_shade = cv::min(beyond(shaded), cv::Mat(smooth - (shade * kShadeMargin + kShadeGrain)));
  over_shade.copyTo(beyond(shaded), shade);
  return beyond;
}

}  // namespace formtally
