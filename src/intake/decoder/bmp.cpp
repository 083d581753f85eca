// Written here because Leptonica reads neither run-length nor bit-field BMPs.
#include <array>
#include <bit>
#include <opencv2/core.hpp>

#include "intake/common/bad_file.h"
#include "intake/common/samples.h"
#include "intake/decoder/formats.h"

namespace formtally {
namespace {

enum BmpCompression { kPlain = 0, kRuns8 = 1, kRuns4 = 2, kBitFields = 3, kAlphaBitFields = 6 };

struct BmpHeader {
  cv::Size size;
  bool top_down = false;
  int bits = 0;
  uint32_t compression = kPlain;
  cv::Size2d dpi;
  std::array<uint32_t, 4> masks{};  // Red, green, blue, alpha.
  std::vector<uchar> palette;
  std::string_view data;
};

BmpHeader read_bmp_header(std::string_view bytes) {
  const auto number = [&](uint64_t offset, int size) {
    return static_cast<uint32_t>(number_at(bytes, offset, size, Endian::little));
  };
  const uint32_t header_bytes = number(14, 4);
  const bool os2 = header_bytes == 12;
  const int64_t width = os2 ? number(18, 2) : static_cast<int64_t>(static_cast<int32_t>(number(18, 4)));
  const int64_t height = os2 ? number(20, 2) : static_cast<int64_t>(static_cast<int32_t>(number(22, 4)));
  if (number(10, 4) >= bytes.size()) throw cut_short("BMP");
  check_picture_size(width, std::abs(height));
  BmpHeader header{.size = {static_cast<int>(width), static_cast<int>(std::abs(height))},
                   .top_down = height < 0,
                   .bits = static_cast<int>(number(os2 ? 24 : 28, 2)),
                   .data = bytes.substr(number(10, 4))};
  if (header_bytes >= 40) {
    header.compression = number(30, 4);
    header.dpi = cv::Size2d(std::round(number(38, 4) * 0.0254), std::round(number(42, 4) * 0.0254));
  }
  if (header.compression == kBitFields || header.compression == kAlphaBitFields) {
    const bool has_alpha = header_bytes >= 56 || header.compression == kAlphaBitFields;
    header.masks = {number(54, 4), number(58, 4), number(62, 4), has_alpha ? number(66, 4) : 0};
  } else if (header.bits == 16) {
    header.masks = {0x7C00, 0x03E0, 0x001F, 0};
  } else {
    header.masks = {0xFF0000, 0x00FF00, 0x0000FF, 0};
  }
  for (int i = 0; header.bits <= 8 && i < 1 << header.bits; ++i) {
    const uint64_t entry = 14 + uint64_t{header_bytes} + i * (os2 ? 3 : 4);
    header.palette.push_back(luminance(number(entry + 2, 1), number(entry + 1, 1), number(entry, 1)));
  }
  return header;
}

cv::Mat expand_runs(const BmpHeader& header) {
  enum Escape { kEndOfLine, kEndOfPicture, kMove };
  cv::Mat grey(header.size, CV_8U, cv::Scalar(header.palette[0]));
  std::string_view data = header.data;
  const auto take = [&]() -> int {
    if (data.empty()) throw cut_short("BMP");
    const uchar byte = data.front();
    data.remove_prefix(1);
    return byte;
  };
  int64_t x = 0;
  int y = 0;
  const auto put = [&](int byte, int position) {
    const int index = header.bits == 8 ? byte : byte >> (position % 2 == 0 ? 4 : 0) & 15;
    if (x < grey.cols) grey.at<uchar>(y, static_cast<int>(x)) = header.palette[index];
    ++x;
  };
  while (y < grey.rows) {
    const int count = take();
    const int code = take();
    if (count > 0) {
      for (int i = 0; i < count; ++i) put(code, i);
    } else if (code == kEndOfLine) {
      x = 0;
      ++y;
    } else if (code == kEndOfPicture) {
      break;
    } else if (code == kMove) {
      x += take();
      y += take();
    } else {
      for (int i = 0, byte = 0; i < code; ++i) {
        if (header.bits == 8 || i % 2 == 0) byte = take();
        put(byte, i);
      }
      if ((code * header.bits + 7) / 8 % 2 == 1) take();
    }
  }
  return grey;
}

cv::Mat unmask(const cv::Mat& rows, const BmpHeader& header) {
  cv::Mat grey(header.size, CV_8U);
  cv::Mat on_white(header.size, CV_8U);
  const int pixel_bytes = header.bits / 8;
  int any_alpha = 0;
  for (int y = 0; y < grey.rows; ++y) {
    const std::string_view row(rows.ptr<char>(y), rows.cols);
    for (int x = 0; x < grey.cols; ++x) {
      const uint64_t pixel = number_at(row, x * pixel_bytes, pixel_bytes, Endian::little);
      const auto channel = [&](int i) {
        return header.masks[i] == 0 ? 0 : static_cast<int>((pixel & header.masks[i]) * 255 / header.masks[i]);
      };
      grey.at<uchar>(y, x) = luminance(channel(0), channel(1), channel(2));
      on_white.at<uchar>(y, x) = over_white(grey.at<uchar>(y, x), channel(3));
      any_alpha |= channel(3);
    }
  }
  return any_alpha != 0 ? on_white : grey;  // Many writers declare alpha and leave it at 0.
}

cv::Mat bmp_pixels(const BmpHeader& header) {
  if ((header.compression == kRuns8 && header.bits == 8) ||
      (header.compression == kRuns4 && header.bits == 4)) {
    return expand_runs(header);
  }
  const bool plain = header.compression == kPlain || header.compression == kBitFields ||
                     header.compression == kAlphaBitFields;
  const bool usual_depth =
      header.bits == 24 || (header.bits <= 32 && std::has_single_bit<unsigned>(header.bits));
  if (!plain || !usual_depth) throw unsupported("this kind of BMP");
  const int row_bytes = (header.size.width * header.bits + 31) / 32 * 4;
  if (header.data.size() < static_cast<size_t>(row_bytes) * header.size.height) throw cut_short("BMP");
  const cv::Mat rows(header.size.height, row_bytes, CV_8U, const_cast<char*>(header.data.data()));
  if (header.bits > 8) return unmask(rows, header);
  return grey_from_samples(rows, header.size.width,
                           {.colour = Colour::palette, .bits = header.bits, .palette = header.palette});
}

}  // namespace

Raster decode_bmp(std::string_view bytes) {
  const BmpHeader header = read_bmp_header(bytes);
  Raster raster{.pixels = bmp_pixels(header), .dpi = header.dpi};
  if (!header.top_down) cv::flip(raster.pixels, raster.pixels, 0);
  return raster;
}

}  // namespace formtally
