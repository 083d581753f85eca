#include "intake/decoder/finish.h"

#include <array>
#include <cstring>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "base/quantile.h"

namespace formtally {
namespace {

// For each byte of a packed row, how many of every `Step` neighbours are white, a byte for each count.
template <typename Word, int Step>
std::array<Word, 256> white_counts() {
  std::array<Word, 256> table{};
  for (int byte = 0; byte < 256; ++byte) {
    std::array<uchar, 8 / Step> counts{};
    for (int bit = 0; bit < 8; ++bit) counts[bit / Step] += byte >> (7 - bit) & 1;
    std::memcpy(&table[byte], counts.data(), sizeof(Word));
  }
  return table;
}

cv::Mat unpacked(const cv::Mat& bits, int width) {
  static const auto whites = white_counts<uint64_t, 1>();
  cv::Mat grey(bits.rows, bits.cols * 8, CV_8U);
  for (int y = 0; y < bits.rows; ++y) {
    const uchar* in = bits.ptr(y);
    auto* out = grey.ptr<uint64_t>(y);
    for (int x = 0, end = bits.cols; x < end; ++x) out[x] = whites[in[x]] * 255;
  }
  return grey.colRange(0, width);
}

// The mean of each 2 x 2 block, without unpacking first.
cv::Mat halved(const cv::Mat& bits, int width) {
  static const auto whites = white_counts<uint32_t, 2>();
  cv::Mat grey(bits.rows / 2, bits.cols * 4, CV_8U);
  for (int y = 0; y < grey.rows; ++y) {
    const uchar* upper = bits.ptr(2 * y);
    const uchar* lower = bits.ptr(2 * y + 1);
    auto* out = grey.ptr<uint32_t>(y);
    for (int x = 0, end = bits.cols; x < end; ++x) {
      const uint32_t counts = whites[upper[x]] + whites[lower[x]];
      out[x] = counts * 64 - (counts >> 2 & 0x01010101);  // 0, 64, 128, 192 or 255 in each byte.
    }
  }
  return grey.colRange(0, width / 2);
}

cv::Mat reduced(const Raster& raster, int factor) {
  cv::Mat grey = raster.pixels;
  if (raster.packed_width > 0) {
    const bool even = factor % 2 == 0;
    grey = even ? halved(grey, raster.packed_width) : unpacked(grey, raster.packed_width);
    if (even) factor /= 2;
  }
  if (factor == 1) return grey;
  const cv::Size size = grey.size() / factor;
  cv::Mat small;
  cv::resize(grey(cv::Rect({}, size * factor)), small, size, 0, 0, cv::INTER_AREA);
  return small;
}

// How far to blur a dithered picture, in its own pixels, or 0 for any other. Diffusion shows as lone dots,
// which print and pen hardly ever make. A screen shows as dots on every row, even between lines of text.
double dither_blur(const Raster& raster) {
  constexpr int kRowsSampled = 48;
  constexpr double kLoneShare = 0.02;   // Of the dark pixels.
  constexpr double kWidestScreen = 16;  // From one dot to the next.
  const cv::Size size = raster.size();
  int dark = 0;
  int lone = 0;
  std::vector<int> dots;
  for (int y = 1; y + 1 < size.height; y += size.height / kRowsSampled | 1) {
    const cv::Mat stored = raster.pixels.rowRange(y - 1, y + 2);
    const cv::Mat rows = raster.packed_width > 0 ? unpacked(stored, size.width) : stored;
    const uchar* above = rows.ptr(0);
    const uchar* row = rows.ptr(1);
    const uchar* below = rows.ptr(2);
    int starts = 0;
    for (int x = 1; x + 1 < size.width; ++x) {
      const int is_dark = row[x] < 64;
      dark += is_dark;
      lone += is_dark & ((row[x - 1] & row[x + 1] & above[x] & below[x]) >= 192);
      starts += ((above[x] & row[x] & below[x]) < 64) & ((above[x - 1] & row[x - 1] & below[x - 1]) >= 192);
    }
    dots.push_back(starts);
  }
  if (lone > kLoneShare * dark && lone > size.width / 8) return 1.1;
  const double spacing =
      dots.empty() ? size.width : static_cast<double>(size.width) / std::max(1, quantile(dots, 0.25));
  return size.width > 10 * kWidestScreen && spacing < kWidestScreen ? std::min(0.4 * spacing, 2.4) : 0;
}

// How much taller than wide a pixel is. A claim that would turn a sheet's shape into a strip is wrong.
double pixel_shape(const Raster& raster) {
  constexpr int kFaxWidth = 1728;
  const cv::Size2d size = raster.size();
  const bool tagged = raster.dpi.width > 0 && raster.dpi.height > 0;
  // A fax at standard resolution is 204 x 98 dpi, whether or not it says so.
  if (!tagged) return raster.packed_width == kFaxWidth && size.height < 1200 ? 204.0 / 98 : 1;
  const double shape = raster.dpi.width / raster.dpi.height;
  if (std::abs(shape - 1) < 0.01 || shape > 4.5 || shape < 1 / 4.5) return 1;
  const auto is_sheet = [](double aspect) {
    const double long_by_short = std::max(aspect, 1 / aspect);
    return long_by_short > 1.15 && long_by_short < 1.75;
  };
  return is_sheet(size.aspectRatio()) && !is_sheet(size.aspectRatio() / shape) ? 1 : shape;
}

cv::Mat turned(const cv::Mat& grey, int orientation) {
  if (orientation < 2 || orientation > 8) return grey;
  cv::Mat result;
  if (orientation > 4) cv::transpose(grey, result);
  constexpr std::array<int, 3> kFlips{1, -1, 0};  // Left to right, both ways, top to bottom.
  const int flip = (orientation - 1) % 4;
  if (flip > 0) cv::flip(orientation > 4 ? result : grey, result, kFlips[flip - 1]);
  return result;
}

std::string key_of_pixels(Raster& raster) {
  cv::Mat& pixels = raster.pixels;
  if (!pixels.isContinuous()) pixels = pixels.clone();
  // The bits that pad a row hold whatever the library left there.
  if (const int used = raster.packed_width % 8; used != 0) {
    for (int y = 0; y < pixels.rows; ++y) pixels.at<uchar>(y, pixels.cols - 1) |= 0xFF >> used;
  }
  return page_key({pixels.ptr<char>(), pixels.total()}, raster.size().width);
}

}  // namespace

Page finish_page(Raster raster, Detail detail) {
  Page page{.key = raster.key.empty() ? key_of_pixels(raster) : raster.key};
  const cv::Size stored = raster.size();
  const double shape = pixel_shape(raster);
  const cv::Size2d square(stored.width / std::min(shape, 1.0), stored.height * std::max(shape, 1.0));
  const double long_side = std::max(square.width, square.height);
  const bool trusted = shape != 1 || std::abs(raster.dpi.width - raster.dpi.height) <= raster.dpi.width / 100;
  const double dpi = trusted ? std::max(raster.dpi.width, raster.dpi.height) : 0;
  const int factor = std::min({reduction_for(long_side, dpi, detail), stored.width, stored.height});

  const int whole_factor = shape == 1 ? factor : 1;
  cv::Mat grey = reduced(raster, whole_factor);
  // From a factor of 4 on, the mean of each block has smoothed the dots away already.
  const double blur = factor < 4 ? dither_blur(raster) / whole_factor : 0;
  if (blur > 0) cv::GaussianBlur(grey, grey, {}, blur);
  if (shape != 1) {
    const cv::Size size(std::max(1, cvRound(square.width / factor)),
                        std::max(1, cvRound(square.height / factor)));
    cv::resize(grey, grey, size, 0, 0, factor > 2 ? cv::INTER_AREA : cv::INTER_LINEAR);
  }
  page.grey = turned(grey, raster.orientation);
  if (is_believable_dpi(dpi, long_side)) page.dpi = dpi / factor;
  return page;
}

}  // namespace formtally
