#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "intake/common/bytes.h"

namespace formtally {

enum class Colour { grey, rgb, cmyk, palette };
enum class Alpha { none, straight, premultiplied };

// How a row of pixels is laid out. Every format's rows are one of these.
struct SampleFormat {
  Colour colour = Colour::grey;
  int bits = 8;      // A sample: 1 to 32, or 64 when floating.
  int channels = 1;  // The colour's, then alpha, then any that are ignored.
  Alpha alpha = Alpha::none;
  bool inverted = false;  // The colour's samples run the other way.
  bool floating = false;  // From 0 to 1, in this machine's byte order.
  Endian endian = Endian::big;
  std::vector<uchar> palette;  // The grey of each index.

  size_t row_bytes(int width) const { return (static_cast<size_t>(width) * channels * bits + 7) / 8; }
};

int channels_of(Colour colour);

inline uchar luminance(int red, int green, int blue) {
  return (77 * red + 150 * green + 29 * blue + 128) >> 8;
}

inline uchar over_white(int grey, int alpha) { return 255 - ((255 - grey) * alpha + 127) / 255; }

// The luminance, over white paper, of `rows` of bytes that each hold `width` pixels.
cv::Mat grey_from_samples(const cv::Mat& rows, int width, const SampleFormat& format);

}  // namespace formtally
