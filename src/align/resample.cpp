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
using Lanes = int __attribute__((vector_size(32)));

// Each lane holds two 16-bit values. This mixes them by the fraction of its position.
__attribute__((target("avx2"))) Lanes mixed(Lanes pairs, Lanes position) {
  const Lanes second = (position >> (kFractionBits - kWeightBits)) & (kWholeWeight - 1);
  return reinterpret_cast<Lanes>(_mm256_madd_epi16(
      reinterpret_cast<__m256i>(pairs), reinterpret_cast<__m256i>((kWholeWeight - second) | second << 16)));
}

// For each lane, the pixel so far along and its right neighbour. They must be among the first 16.
__attribute__((target("avx2"))) Lanes near_pairs(const uchar* row, Lanes along) {
  constexpr int kNextAndZeros = static_cast<int>(0x80018000U);
  const __m256i pixels = _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(row)));
  return reinterpret_cast<Lanes>(
      _mm256_shuffle_epi8(pixels, reinterpret_cast<__m256i>((along | along << 16) + kNextAndZeros)));
}

// The same for pixels anywhere, and several times slower.
__attribute__((target("avx2"))) Lanes far_pairs(const uchar* row, Lanes along) {
  const auto fours = reinterpret_cast<Lanes>(
      _mm256_i32gather_epi32(reinterpret_cast<const int*>(row), reinterpret_cast<__m256i>(along), 1));
  return (fours & 255) | (fours & 0xFF00) << 8;
}

// sample_at for eight samples at a time, all well inside the picture. Returns how many it made.
__attribute__((target("avx2"))) size_t sample_eights(const cv::Mat& picture, cv::Point from, cv::Point step,
                                                     std::span<uchar> out) {
  constexpr int kPixel = 1 << kFractionBits;
  // Eight samples of a nearly level line lie within three rows of 16 pixels.
  const bool level = 7 * std::abs(step.y) <= kPixel && std::abs(step.x) < 2 * kPixel;
  const uchar* pixels = picture.data;
  const auto stride = static_cast<int>(picture.step);
  const Lanes ramp = {0, 1, 2, 3, 4, 5, 6, 7};
  Lanes x = from.x + ramp * step.x;
  Lanes y = from.y + ramp * step.y;
  cv::Point least = from + 7 * cv::Point(std::min(step.x, 0), std::min(step.y, 0));
  size_t done = 0;
  for (; done + 8 <= out.size(); done += 8, x += 8 * step.x, y += 8 * step.y, least += 8 * step) {
    Lanes above;
    Lanes below;
    if (level) {
      const cv::Point first(least.x >> kFractionBits, least.y >> kFractionBits);
      const uchar* corner = pixels + first.y * stride + first.x;
      const Lanes along = (x >> kFractionBits) - first.x;
      const Lanes lower = (y >> kFractionBits) > first.y;
      const Lanes middle = near_pairs(corner + stride, along);
      above = lower ? middle : near_pairs(corner, along);
      below = lower ? near_pairs(corner + 2 * stride, along) : middle;
    } else {
      const Lanes along = (y >> kFractionBits) * stride + (x >> kFractionBits);
      above = far_pairs(pixels, along);
      below = far_pairs(pixels + stride, along);
    }
    const Lanes sum = mixed(mixed(above, x) | mixed(below, x) << 16, y) + kWholeWeight * kWholeWeight / 2;
    const auto levels = reinterpret_cast<__m256i>(sum >> (2 * kWeightBits));
    const __m128i words =
        _mm_packs_epi32(_mm256_castsi256_si128(levels), _mm256_extracti128_si256(levels, 1));
    _mm_storel_epi64(reinterpret_cast<__m128i*>(&out[done]), _mm_packus_epi16(words, words));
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
  // It reads up to 16 pixels to the right of a sample and two rows below.
  const cv::Rect2f inside(1, 1, picture.cols - 18, picture.rows - 5);
  if (has_avx2 && inside.contains(from) && inside.contains(to))
    done = sample_eights(picture, start, stride, out);
#endif
  for (; done < out.size(); ++done)
    out[done] = sample_at(picture, start + stride * static_cast<int>(done), outside);
}

}  // namespace formtally
