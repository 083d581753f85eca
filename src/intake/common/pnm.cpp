#include "intake/common/pnm.h"

#include <algorithm>
#include <charconv>
#include <opencv2/core.hpp>

#include "intake/common/bad_file.h"
#include "intake/common/samples.h"

namespace formtally {
namespace {

void skip_pnm_space(std::string_view& text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n\v\f"), text.size()));
    if (!text.starts_with('#')) return;
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
  }
}

uint32_t take_pnm_number(std::string_view& text, size_t most_digits = 10) {
  skip_pnm_space(text);
  if (text.empty()) throw cut_short("PNM");
  uint32_t value = 0;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + std::min(text.size(), most_digits), value);
  if (error != std::errc()) throw damaged("PNM", "a number is expected");
  text.remove_prefix(end - text.data());
  return value;
}

cv::Mat take_written_samples(std::string_view& text, cv::Size size, uint32_t largest, bool bilevel) {
  if (text.size() < static_cast<size_t>(size.area())) throw cut_short("PNM");
  cv::Mat_<uchar> samples(size);
  for (uchar& sample : samples)
    sample = std::min(take_pnm_number(text, bilevel ? 1 : 10), largest) * 255 / largest;
  return samples;
}

cv::Mat take_binary_samples(std::string_view& bytes, int height, size_t row_bytes) {
  if (bytes.size() < 1 + row_bytes * height) throw cut_short("PNM");
  cv::Mat rows(height, static_cast<int>(row_bytes), CV_8U, const_cast<char*>(bytes.data() + 1));
  bytes.remove_prefix(1 + row_bytes * height);
  return rows;
}

}  // namespace

Raster decode_pnm(std::string_view& bytes) {
  if (bytes.size() < 2 || bytes[0] != 'P' || bytes[1] < '1' || bytes[1] > '6')
    throw damaged("PNM", "no header");
  const int kind = (bytes[1] - '1') % 3;
  const bool written = bytes[1] <= '3';
  const bool bilevel = kind == 0;
  bytes.remove_prefix(2);
  const uint32_t claimed_width = take_pnm_number(bytes);
  const uint32_t claimed_height = take_pnm_number(bytes);
  check_picture_size(claimed_width, claimed_height);
  const int width = static_cast<int>(claimed_width);
  const int height = static_cast<int>(claimed_height);
  const uint32_t largest = bilevel ? 1 : take_pnm_number(bytes);
  if (largest == 0 || largest > 0xFFFF) throw damaged("PNM", "its largest value is out of range");

  SampleFormat format{
      .colour = kind == 2 ? Colour::rgb : Colour::grey, .channels = kind == 2 ? 3 : 1, .inverted = bilevel};
  cv::Mat rows;
  if (written) {
    rows = take_written_samples(bytes, {width * format.channels, height}, largest, bilevel);
  } else if (bilevel) {
    rows = take_binary_samples(bytes, height, (width + 7) / 8);
  } else if (largest > 255) {
    const cv::Mat pairs = take_binary_samples(bytes, height, 2 * format.row_bytes(width));
    rows.create(height, pairs.cols / 2, CV_8U);
    for (size_t i = 0; i < rows.total(); ++i) {
      rows.data[i] =
          std::min<uint32_t>(pairs.data[2 * i] << 8 | pairs.data[2 * i + 1], largest) * 255 / largest;
    }
  } else {
    take_binary_samples(bytes, height, format.row_bytes(width)).convertTo(rows, CV_8U, 255.0 / largest);
  }
  skip_pnm_space(bytes);
  if (bilevel && !written) return {.pixels = ~rows, .packed_width = width};
  return {.pixels = grey_from_samples(rows, width, format)};
}

}  // namespace formtally
