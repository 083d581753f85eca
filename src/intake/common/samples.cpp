#include "intake/common/samples.h"

#include <cstring>
#include <opencv2/imgproc.hpp>

#include "intake/common/bad_file.h"

namespace formtally {
namespace {

uint32_t whole_sample(const uchar* row, size_t index, const SampleFormat& format) {
  if (format.bits == 8) return row[index];
  const size_t first_bit = index * format.bits;
  const int span = static_cast<int>((first_bit % 8 + format.bits + 7) / 8);
  const std::string_view bytes(reinterpret_cast<const char*>(row) + first_bit / 8, span);
  if (format.bits % 8 == 0) return number_at(bytes, 0, span, format.endian);
  const uint64_t window = number_at(bytes, 0, span, Endian::big);
  return window >> (span * 8 - first_bit % 8 - format.bits) & ((uint64_t{1} << format.bits) - 1);
}

template <typename Real>
uchar real_sample(const uchar* row, size_t index) {
  Real value;
  std::memcpy(static_cast<void*>(&value), row + index * sizeof(Real), sizeof(Real));
  const double share = value;
  return share > 0 ? static_cast<uchar>(std::min(share, 1.0) * 255 + 0.25) : 0;
}

uchar byte_sample(const uchar* row, size_t index, const SampleFormat& format) {
  if (format.floating) {
    if (format.bits == 16) return real_sample<cv::float16_t>(row, index);
    return format.bits == 32 ? real_sample<float>(row, index) : real_sample<double>(row, index);
  }
  const uint32_t value = whole_sample(row, index, format);
  return format.bits >= 8 ? value >> (format.bits - 8) : value * 255 / ((1U << format.bits) - 1);
}

uchar pixel_grey(const uchar* row, size_t first, const SampleFormat& format) {
  const auto sample = [&](int channel) -> int {
    const uchar value = byte_sample(row, first + channel, format);
    return format.inverted ? 255 - value : value;
  };
  switch (format.colour) {
    case Colour::grey:
      return sample(0);
    case Colour::rgb:
      return luminance(sample(0), sample(1), sample(2));
    case Colour::cmyk:
      return (255 - luminance(sample(0), sample(1), sample(2))) * (255 - sample(3)) / 255;
    case Colour::palette:
      break;
  }
  const uint32_t index = whole_sample(row, first, format);
  return index < format.palette.size() ? format.palette[index] : 0;
}

void check_format(const SampleFormat& format) {
  const int needed = channels_of(format.colour) + (format.alpha == Alpha::none ? 0 : 1);
  if (format.channels < needed) throw damaged("image", "too few samples a pixel");
  const bool known = format.floating ? format.colour != Colour::palette &&
                                           (format.bits == 16 || format.bits == 32 || format.bits == 64)
                                     : format.bits >= 1 && format.bits <= 32;
  if (!known) throw unsupported("a depth of " + std::to_string(format.bits) + " bits");
}

}  // namespace

int channels_of(Colour colour) { return colour == Colour::rgb ? 3 : colour == Colour::cmyk ? 4 : 1; }

cv::Mat grey_from_samples(const cv::Mat& rows, int width, const SampleFormat& format) {
  check_format(format);
  CV_Assert(rows.cols * rows.elemSize() >= format.row_bytes(width));
  cv::Mat grey(rows.rows, width, CV_8U);
  if (format.bits == 8 && format.alpha == Alpha::none && format.channels == channels_of(format.colour) &&
      (format.colour == Colour::grey || format.colour == Colour::rgb)) {
    const cv::Mat pixels(rows.rows, width, CV_8UC(format.channels), rows.data, rows.step);
    if (format.colour == Colour::rgb) {
      cv::cvtColor(pixels, grey, cv::COLOR_RGB2GRAY);
    } else {
      pixels.copyTo(grey);
    }
    if (format.inverted) cv::bitwise_not(grey, grey);
    return grey;
  }
  const int alpha_channel = channels_of(format.colour);
  // Samples that count ink, not light, already show the paper once they are multiplied by alpha.
  const bool counts_ink = (format.colour == Colour::cmyk) != format.inverted;
  for (int y = 0; y < rows.rows; ++y) {
    const uchar* row = rows.ptr(y);
    uchar* out = grey.ptr(y);
    for (int x = 0; x < width; ++x) {
      const size_t first = static_cast<size_t>(x) * format.channels;
      out[x] = pixel_grey(row, first, format);
      if (format.alpha == Alpha::none) continue;
      const int alpha = byte_sample(row, first + alpha_channel, format);
      if (format.alpha == Alpha::straight) {
        out[x] = over_white(out[x], alpha);
      } else if (!counts_ink) {
        out[x] = std::min(255, out[x] + 255 - alpha);
      }
    }
  }
  return grey;
}

}  // namespace formtally
