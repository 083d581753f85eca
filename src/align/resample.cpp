#include "align/resample.h"

#include <algorithm>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace formtally {
namespace {

// Positions are fixed point, of which the top 7 fraction bits weigh the neighbours.
constexpr int kFractionBits = 16;
constexpr int kWeightBits = 7;
constexpr int kWholeWeight = 1 << kWeightBits;
constexpr float kFarthestSample = 30000;

cv::Point fixed_point(cv::Point2f p) {
  return {cvRound(p.x * (1 << kFractionBits)), cvRound(p.y * (1 << kFractionBits))};
}

uchar sample_at(const cv::Mat& picture, cv::Point at, uchar outside) {
  const int x = at.x >> kFractionBits;
  const int y = at.y >> kFractionBits;
  if (x < 0 || y < 0 || x + 1 >= picture.cols || y + 1 >= picture.rows) return outside;
  const int right = (at.x >> (kFractionBits - kWeightBits)) % kWholeWeight;
  const int down = (at.y >> (kFractionBits - kWeightBits)) % kWholeWeight;
  const auto along = [&](const uchar* p) { return p[0] * (kWholeWeight - right) + p[1] * right; };
  const int sum = along(picture.ptr(y, x)) * (kWholeWeight - down) + along(picture.ptr(y + 1, x)) * down;
  return static_cast<uchar>((sum + kWholeWeight * kWholeWeight / 2) >> (2 * kWeightBits));
}

#ifdef __x86_64__
// sample_at for eight samples at a time, all well inside the picture. Returns how many it made.
__attribute__((target("avx2"))) size_t sample_eights(const cv::Mat& picture, cv::Point from, cv::Point step,
                                                     std::span<uchar> out) {
  using Lanes = int __attribute__((vector_size(32)));
  using Bytes = uchar __attribute__((vector_size(8), aligned(1)));
  const Lanes ramp = {0, 1, 2, 3, 4, 5, 6, 7};
  const auto* upper = reinterpret_cast<const int*>(picture.ptr(0));
  const auto* lower = reinterpret_cast<const int*>(picture.ptr(1));
  Lanes x = from.x + ramp * step.x;
  Lanes y = from.y + ramp * step.y;
  size_t done = 0;
  for (; done + 8 <= out.size(); done += 8, x += 8 * step.x, y += 8 * step.y) {
    const auto index = reinterpret_cast<__m256i>((y >> kFractionBits) * static_cast<int>(picture.step) +
                                                 (x >> kFractionBits));
    const auto top = reinterpret_cast<Lanes>(_mm256_i32gather_epi32(upper, index, 1));
    const auto bottom = reinterpret_cast<Lanes>(_mm256_i32gather_epi32(lower, index, 1));
    const Lanes right = (x >> (kFractionBits - kWeightBits)) & (kWholeWeight - 1);
    const Lanes down = (y >> (kFractionBits - kWeightBits)) & (kWholeWeight - 1);
    const Lanes above = ((top & 255) << kWeightBits) + (((top >> 8) & 255) - (top & 255)) * right;
    const Lanes below = ((bottom & 255) << kWeightBits) + (((bottom >> 8) & 255) - (bottom & 255)) * right;
    const Lanes sum = (above << kWeightBits) + (below - above) * down + kWholeWeight * kWholeWeight / 2;
    *reinterpret_cast<Bytes*>(&out[done]) = __builtin_convertvector(sum >> (2 * kWeightBits), Bytes);
  }
  return done;
}
#endif

}  // namespace

void resample_line(const cv::Mat& picture, cv::Point2f from, cv::Point2f step, std::span<uchar> out,
                   uchar outside) {
  const cv::Point2f to = from + step * static_cast<float>(out.size());
  const cv::Rect2f sane(-kFarthestSample / 20, -kFarthestSample / 20, kFarthestSample, kFarthestSample);
  if (!sane.contains(from) || !sane.contains(to)) {
    std::ranges::fill(out, outside);
    return;
  }
  const cv::Point start = fixed_point(from);
  const cv::Point stride = fixed_point(step);
  size_t done = 0;
#ifdef __x86_64__
  static const bool has_avx2 = __builtin_cpu_supports("avx2");
  // A gather reads four bytes, so it keeps clear of the right edge.
  const cv::Rect2f inside(1, 1, picture.cols - 6, picture.rows - 4);
  if (has_avx2 && inside.contains(from) && inside.contains(to))
    done = sample_eights(picture, start, stride, out);
#endif
  for (; done < out.size(); ++done)
    out[done] = sample_at(picture, start + stride * static_cast<int>(done), outside);
}

}  // namespace formtally
