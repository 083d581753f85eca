#include "intake/decoder/tiff_page.h"

#include <algorithm>
#include <array>
#include <bit>
#include <opencv2/core.hpp>
#include <optional>

#include "intake/common/bad_file.h"
#include "intake/common/samples.h"
#include "intake/decoder/tiff_reader.h"
#include "intake/limits.h"

namespace formtally {
namespace {

constexpr Endian kNativeEndian = std::endian::native == std::endian::big ? Endian::big : Endian::little;

std::vector<uchar> tiff_palette(const TiffReader& tiff, int bits) {
  uint16_t* red = nullptr;
  uint16_t* green = nullptr;
  uint16_t* blue = nullptr;
  if (bits > 16 || TIFFGetField(tiff.get(), TIFFTAG_COLORMAP, &red, &green, &blue) == 0) {
    throw damaged("TIFF", "its palette is missing");
  }
  std::vector<uchar> palette(size_t{1} << bits);
  uint16_t used_bits = 0;
  for (size_t i = 0; i < palette.size(); ++i) used_bits |= red[i] | green[i] | blue[i];
  const int shift = used_bits > 255 ? 8 : 0;  // Some writers store 8-bit colours unscaled.
  for (size_t i = 0; i < palette.size(); ++i)
    palette[i] = luminance(red[i] >> shift, green[i] >> shift, blue[i] >> shift);
  return palette;
}

// Nothing for a colour model that is left to libtiff.
std::optional<SampleFormat> tiff_samples(const TiffReader& tiff) {
  SampleFormat format{.bits = tiff.field<uint16_t>(TIFFTAG_BITSPERSAMPLE, 1),
                      .channels = tiff.field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1),
                      .floating = tiff.field<uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP,
                      .endian = kNativeEndian};
  const auto compression = tiff.field<uint16_t>(TIFFTAG_COMPRESSION);
  const uint16_t usual = format.channels >= 3 ? PHOTOMETRIC_RGB
                         : format.bits == 1   ? PHOTOMETRIC_MINISWHITE
                                              : PHOTOMETRIC_MINISBLACK;
  switch (tiff.field<uint16_t>(TIFFTAG_PHOTOMETRIC, usual)) {
    case PHOTOMETRIC_MINISWHITE:
      format.inverted = true;
      break;
    case PHOTOMETRIC_MINISBLACK:
      break;
    case PHOTOMETRIC_CIELAB:
    case PHOTOMETRIC_ICCLAB:
      return format;  // Lightness comes first, and is all that is needed.
    case PHOTOMETRIC_YCBCR:
      if (format.channels == 1) break;
      if (compression != COMPRESSION_JPEG ||
          tiff.field<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE)
        return {};
      TIFFSetField(tiff.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
      [[fallthrough]];
    case PHOTOMETRIC_RGB:
      format.colour = Colour::rgb;
      break;
    case PHOTOMETRIC_SEPARATED:
      format.colour = Colour::cmyk;
      break;
    case PHOTOMETRIC_PALETTE:
      format.colour = Colour::palette;
      format.palette = tiff_palette(tiff, format.bits);
      break;
    default:
      return {};
  }
  uint16_t extra_count = 0;
  uint16_t* extras = nullptr;
  if (TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &extra_count, &extras) != 0 && extra_count > 0) {
    if (extras[0] == EXTRASAMPLE_ASSOCALPHA) format.alpha = Alpha::premultiplied;
    if (extras[0] == EXTRASAMPLE_UNASSALPHA) format.alpha = Alpha::straight;
  }
  return format;
}

// The rows of one strip, or of one row of tiles, in one plane.
void read_band(const TiffReader& tiff, int top, uint16_t plane, cv::Mat& rows) {
  TIFF* file = tiff.get();
  if (TIFFIsTiled(file) == 0) {
    const auto size = static_cast<tmsize_t>(rows.total());
    tiff.check(TIFFReadEncodedStrip(file, TIFFComputeStrip(file, top, plane), rows.data, size) == size);
    return;
  }
  const auto tile_width = tiff.field<uint32_t>(TIFFTAG_TILEWIDTH);
  const auto tile_height = tiff.field<uint32_t>(TIFFTAG_TILELENGTH);
  check_picture_size(tile_width, tile_height);
  cv::Mat tile(static_cast<int>(tile_height), static_cast<int>(TIFFTileRowSize(file)), CV_8U);
  tiff.check(!tile.empty());
  const auto size = static_cast<tmsize_t>(tile.total());
  for (int column = 0; column * tile.cols < rows.cols; ++column) {
    const uint32_t index = TIFFComputeTile(file, column * tile_width, top, 0, plane);
    tiff.check(TIFFReadEncodedTile(file, index, tile.data, size) == size);
    const cv::Rect part(0, 0, std::min(tile.cols, rows.cols - column * tile.cols), rows.rows);
    tile(part).copyTo(rows(part + cv::Point(column * tile.cols, 0)));
  }
}

cv::Mat read_grey_band(const TiffReader& tiff, const cv::Rect& band, SampleFormat format) {
  const bool planar =
      format.channels > 1 && tiff.field<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const SampleFormat plane_format{.bits = format.bits, .floating = format.floating, .endian = format.endian};
  cv::Mat rows(band.height, static_cast<int>((planar ? plane_format : format).row_bytes(band.width)), CV_8U);
  if (!planar) {
    read_band(tiff, band.y, 0, rows);
    return grey_from_samples(rows, band.width, format);
  }
  std::vector<cv::Mat> planes(format.channels);
  for (size_t plane = 0; plane < planes.size(); ++plane) {
    read_band(tiff, band.y, plane, rows);
    planes[plane] = grey_from_samples(rows, band.width, plane_format);
  }
  cv::merge(planes, rows);
  format.bits = 8;
  format.floating = false;
  return grey_from_samples(rows, band.width, format);
}

Raster read_samples(const TiffReader& tiff, cv::Size size, const SampleFormat& format) {
  constexpr int kMostChannels = 8;
  if (format.channels > kMostChannels || format.bits > 64)
    throw unsupported("a TIFF with so many bits a pixel");
  const uint32_t band_tag = TIFFIsTiled(tiff.get()) != 0 ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP;
  const int band_rows =
      static_cast<int>(std::clamp<uint32_t>(tiff.field<uint32_t>(band_tag, size.height), 1, size.height));
  const bool packed = format.bits == 1 && format.channels == 1 && format.colour == Colour::grey;
  Raster raster{.pixels = cv::Mat(size.height, packed ? (size.width + 7) / 8 : size.width, CV_8U),
                .packed_width = packed ? size.width : 0};
  for (int top = 0; top < size.height; top += band_rows) {
    cv::Mat band = raster.pixels.rowRange(top, std::min(top + band_rows, size.height));
    if (packed) {
      read_band(tiff, top, 0, band);
    } else {
      read_grey_band(tiff, {0, top, size.width, band.rows}, format).copyTo(band);
    }
  }
  if (packed && format.inverted) cv::bitwise_not(raster.pixels, raster.pixels);
  return raster;
}

Raster read_through_rgba(const TiffReader& tiff, cv::Size size) {
  std::array<char, 1024> objection{};
  if (TIFFRGBAImageOK(tiff.get(), objection.data()) == 0) throw unsupported("this TIFF's colour model");
  cv::Mat pixels(size, CV_8UC4);
  // Asking for the stored orientation leaves the rows as they are.
  tiff.check(TIFFReadRGBAImageOriented(tiff.get(), size.width, size.height, pixels.ptr<uint32_t>(),
                                       tiff.field<uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT),
                                       1) != 0);
  Raster raster{.pixels = cv::Mat(size, CV_8U)};
  const uint32_t* in = pixels.ptr<uint32_t>();
  for (size_t i = 0; i < pixels.total(); ++i)
    raster.pixels.data[i] = luminance(TIFFGetR(in[i]), TIFFGetG(in[i]), TIFFGetB(in[i]));
  return raster;
}

}  // namespace

Raster decode_tiff_page(const Source& source, std::string_view header) {
  const TiffReader tiff(source, header);
  const auto width = tiff.field<uint32_t>(TIFFTAG_IMAGEWIDTH);
  const auto height = tiff.field<uint32_t>(TIFFTAG_IMAGELENGTH);
  check_picture_size(width, height);
  const auto compression = tiff.field<uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE);
  if (TIFFIsCODECConfigured(compression) == 0)
    throw unsupported("TIFF compression " + std::to_string(compression));

  const cv::Size size(static_cast<int>(width), static_cast<int>(height));
  const std::optional<SampleFormat> format = tiff_samples(tiff);
  Raster raster = format ? read_samples(tiff, size, *format) : read_through_rgba(tiff, size);
  raster.orientation = tiff.field<uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
  const double units_an_inch = tiff.field<uint16_t>(TIFFTAG_RESOLUTIONUNIT) == RESUNIT_CENTIMETER ? 2.54 : 1;
  raster.dpi = cv::Size2d(tiff.field<float>(TIFFTAG_XRESOLUTION), tiff.field<float>(TIFFTAG_YRESOLUTION)) *
               units_an_inch;
  return raster;
}

Raster decode_group4(std::string_view data, cv::Size size) {
  constexpr uint32_t kEntries = 6;
  constexpr uint32_t kDataOffset = 8 + 2 + 12 * kEntries + 4;
  std::string file = "II";
  const auto put = [&](uint32_t value, int bytes) {
    for (int i = 0; i < bytes; ++i) file += static_cast<char>(value >> 8 * i);
  };
  const auto put_entry = [&](uint32_t tag, uint32_t value) {
    put(tag, 2);
    put(TIFF_LONG, 2);
    put(1, 4);
    put(value, 4);
  };
  put(TIFF_VERSION_CLASSIC, 2);
  put(8, 4);
  put(kEntries, 2);
  put_entry(TIFFTAG_IMAGEWIDTH, size.width);
  put_entry(TIFFTAG_IMAGELENGTH, size.height);
  put_entry(TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4);
  put_entry(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
  put_entry(TIFFTAG_STRIPOFFSETS, kDataOffset);
  put_entry(TIFFTAG_STRIPBYTECOUNTS, data.size());
  put(0, 4);
  file += data;
  try {
    return decode_tiff_page(Source(std::move(file)));
  } catch (const BadFile&) {
    throw damaged("PDF", "its black and white picture breaks off");
  }
}

}  // namespace formtally
