#include "intake/decoder/pdf_image.h"

#include <algorithm>
#include <opencv2/core.hpp>

#include "intake/common/bad_file.h"
#include "intake/common/jpeg.h"
#include "intake/common/samples.h"
#include "intake/decoder/formats.h"
#include "intake/decoder/pdf_objects.h"
#include "intake/decoder/tiff_page.h"

namespace formtally {
namespace {

enum class Coding { samples, jpeg, group4, jpeg2000, jbig2, other };

struct ImageCoding {
  Coding kind = Coding::samples;
  size_t outer_filters = 0;  // To be undone before that.
  QPDFObjectHandle settings = QPDFObjectHandle::newNull();
};

ImageCoding coding_of(const QPDFObjectHandle& image) {
  for (const char* key : {"/SMask", "/Mask", "/ColorSpace", "/Decode", "/DecodeParms"}) {
    if (is_dead_link(image, key)) throw damaged("PDF", "part of its picture is missing from the file");
  }
  std::vector<QPDFObjectHandle> filters = elements(entry(image, "/Filter"));
  const std::vector<QPDFObjectHandle> settings = elements(entry(image, "/DecodeParms"));
  if (filters.empty()) return {};
  ImageCoding coding{.outer_filters = filters.size() - 1};
  if (settings.size() == filters.size()) coding.settings = settings.back();
  const std::string last = filters.back().isName() ? filters.back().getName() : "";
  if (last == "/DCTDecode" || last == "/DCT") {
    coding.kind = Coding::jpeg;
  } else if (last == "/JPXDecode") {
    coding.kind = Coding::jpeg2000;
  } else if (last == "/CCITTFaxDecode" || last == "/CCF") {
    constexpr double kDefaultColumns = 1728;
    const bool as_in_tiff =
        number_or(entry(coding.settings, "/K"), 0) < 0 &&
        !is_true(entry(coding.settings, "/EncodedByteAlign")) &&
        !is_true(entry(coding.settings, "/EndOfLine")) &&
        number_or(entry(coding.settings, "/Columns"), kDefaultColumns) == pdf_image_size(image).width;
    coding.kind = as_in_tiff ? Coding::group4 : Coding::other;
  } else if (last == "/JBIG2Decode") {
    coding.kind = Coding::jbig2;
  } else {
    coding.outer_filters = filters.size();
  }
  return coding;
}

std::optional<Colour> device_colour(const QPDFObjectHandle& space) {
  std::vector<QPDFObjectHandle> parts = elements(space);
  if (parts.empty() || !parts[0].isName()) return {};
  const std::string family = parts[0].getName();
  const double channels = family == "/ICCBased" && parts.size() > 1 ? number_or(entry(parts[1], "/N"), 0) : 0;
  if (family == "/DeviceGray" || family == "/CalGray" || channels == 1) return Colour::grey;
  if (family == "/DeviceRGB" || family == "/CalRGB" || channels == 3) return Colour::rgb;
  if (family == "/DeviceCMYK" || channels == 4) return Colour::cmyk;
  return {};
}

std::vector<uchar> indexed_palette(const QPDFObjectHandle& space) {
  std::vector<QPDFObjectHandle> parts = elements(space);
  if (parts.size() != 4 || !parts[0].isNameAndEquals("/Indexed")) return {};
  const std::optional<Colour> base = device_colour(parts[1]);
  std::string table = parts[3].isString() ? parts[3].getStringValue() : decoded_bytes(parts[3]);
  const int count = base ? static_cast<int>(std::min<size_t>(table.size() / channels_of(*base), 256)) : 0;
  if (count == 0) return {};
  const cv::Mat row(1, count, CV_8UC(channels_of(*base)), table.data());
  return grey_from_samples(row, count, {.colour = *base, .channels = row.channels()});
}

std::optional<SampleFormat> pdf_samples(const QPDFObjectHandle& image) {
  SampleFormat format{.bits = 1};
  if (!is_true(entry(image, "/ImageMask"))) {
    const double bits = number_or(entry(image, "/BitsPerComponent"), 8);
    const std::optional<Colour> colour = device_colour(entry(image, "/ColorSpace"));
    if (!colour) format.palette = indexed_palette(entry(image, "/ColorSpace"));
    if (bits < 1 || bits > 16 || (!colour && format.palette.empty())) return {};
    format.colour = colour.value_or(Colour::palette);
    format.bits = static_cast<int>(bits);
    format.channels = channels_of(format.colour);
  }
  // Each channel may run from 0 to 1, or all from 1 to 0.
  const std::vector<QPDFObjectHandle> decode = elements(entry(image, "/Decode"));
  if (decode.empty()) return format;
  format.inverted = number_or(decode[0], 0) != 0;
  const double top = format.colour == Colour::palette ? (1 << format.bits) - 1 : 1;
  for (size_t i = 0; i < decode.size(); ++i) {
    if (number_or(decode[i], -1) != ((i % 2 == 0) == format.inverted ? top : 0)) return {};
  }
  if (format.inverted && format.colour == Colour::palette) return {};
  return format;
}

Raster raster_of_rows(const cv::Mat& rows, int width, const SampleFormat& format) {
  if (format.bits != 1 || format.colour != Colour::grey)
    return {.pixels = grey_from_samples(rows, width, format)};
  return {.pixels = format.inverted     ? cv::Mat(~rows)
                    : rows.u != nullptr ? rows
                                        : rows.clone(),
          .packed_width = width};
}

cv::Mat rows_in(std::string& bytes, cv::Size size, const SampleFormat& format) {
  const size_t row_bytes = format.row_bytes(size.width);
  if (bytes.size() < row_bytes * size.height) throw damaged("PDF", "its picture breaks off");
  return {size.height, static_cast<int>(row_bytes), CV_8U, bytes.data()};
}

// Each segment of JBIG2 states its length, by section 7.2 of ITU-T T.88.
void check_jbig2_segments(std::string_view data) {
  constexpr uint64_t kShortestHeader = 11;
  constexpr uint64_t kUnknownLength = 0xFFFFFFFF;
  const auto number = [&](uint64_t offset, int size) { return number_at(data, offset, size, Endian::big); };
  for (uint64_t at = 0; at + kShortestHeader <= data.size();) {
    const uint64_t segment = number(at, 4);
    const int page_bytes = (number(at + 4, 1) & 0x40) != 0 ? 4 : 1;
    const bool many_links = number(at + 5, 1) >> 5 == 7;
    const uint64_t links = many_links ? number(at + 5, 4) & 0x1FFFFFFF : number(at + 5, 1) >> 5;
    at += 5 + (many_links ? 4 + (links + 8) / 8 : 1);
    at += links * (segment <= 256 ? 1 : segment <= 65536 ? 2 : 4) + page_bytes;
    const uint64_t length = number(at, 4);
    if (length == kUnknownLength) return;
    at += 4 + length;
    if (at > data.size()) throw damaged("PDF", "its black and white picture breaks off");
  }
}

}  // namespace

cv::Size pdf_image_size(const QPDFObjectHandle& image) {
  const auto side = [&](const char* key) {
    return static_cast<int64_t>(std::clamp(number_or(entry(image, key), 0), 0.0, 1e15));
  };
  check_picture_size(side("/Width"), side("/Height"));
  return {static_cast<int>(side("/Width")), static_cast<int>(side("/Height"))};
}

std::optional<Raster> decode_pdf_image(const QPDFObjectHandle& image, cv::Size2d dpi, Detail detail) {
  const cv::Size size = pdf_image_size(image);
  const ImageCoding coding = coding_of(image);
  const std::optional<SampleFormat> format = pdf_samples(image);
  if (!format || coding.kind == Coding::jbig2 || coding.kind == Coding::other) return {};
  const bool lossy = coding.kind == Coding::jpeg || coding.kind == Coding::jpeg2000;
  if (lossy && (format->colour == Colour::palette || !entry(coding.settings, "/ColorTransform").isNull()))
    return {};
  if (coding.kind == Coding::group4 && format->bits * format->channels != 1) return {};

  std::string bytes = decoded_bytes(image, coding.outer_filters);
  if (coding.kind == Coding::jpeg) {
    return decode_jpeg(bytes, {.detail = detail,
                               .embedded = true,
                               .dpi = dpi,
                               .inverted = format->inverted,
                               .height = size.height});
  }
  Raster raster;
  if (coding.kind == Coding::jpeg2000) {
    raster = decode_jpeg2000(bytes);
    if (format->inverted) cv::bitwise_not(raster.pixels, raster.pixels);
  } else if (coding.kind == Coding::group4) {
    cv::Mat rows = decode_group4(bytes, size).pixels;
    if (is_true(entry(coding.settings, "/BlackIs1"))) cv::bitwise_not(rows, rows);
    raster = raster_of_rows(rows, size.width, *format);
  } else {
    raster = raster_of_rows(rows_in(bytes, size, *format), size.width, *format);
  }
  raster.dpi = dpi;
  return raster;
}

std::optional<std::string> check_pdf_image(const QPDFObjectHandle& image) {
  const cv::Size size = pdf_image_size(image);
  const ImageCoding coding = coding_of(image);
  std::string bytes = decoded_bytes(image, coding.outer_filters);
  if (bytes.empty()) throw cut_short("PDF");
  if (coding.kind == Coding::jpeg)
    decode_jpeg(bytes, {.detail = Detail::reading, .embedded = true, .height = size.height});
  if (coding.kind == Coding::group4) decode_group4(bytes, size);
  if (coding.kind == Coding::jpeg2000) decode_jpeg2000(bytes);
  if (coding.kind == Coding::jbig2) check_jbig2_segments(bytes);
  if (coding.kind != Coding::samples) return {};
  rows_in(bytes, size, pdf_samples(image).value_or(SampleFormat{.bits = 1}));
  return bytes;
}

}  // namespace formtally
