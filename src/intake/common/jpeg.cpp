#include "intake/common/jpeg.h"

// clang-format off
#include <cstdio>
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include <algorithm>
#include <array>
#include <cstdlib>
#include <opencv2/core.hpp>

#include "intake/common/bad_file.h"
#include "intake/common/exif.h"
#include "intake/common/jump.h"
#include "intake/common/samples.h"

namespace formtally {
namespace {

struct JpegErrors : jpeg_error_mgr {
  std::jmp_buf target;
  bool ran_out = false;
  std::array<char, JMSG_LENGTH_MAX> text{};
};

[[noreturn]] void on_jpeg_error(j_common_ptr jpeg) {
  auto* errors = static_cast<JpegErrors*>(jpeg->err);
  errors->format_message(jpeg, errors->text.data());
  std::longjmp(errors->target, 1);
}

// Cameras pad their data. Other bytes left over mean that the decoder lost its place.
bool is_padding(const jpeg_decompress_struct& jpeg) {
  constexpr int kFewBytes = 8;
  const int count = jpeg.err->msg_parm.i[0];
  if (jpeg.input_scan_number == 0 || count <= kFewBytes) return true;
  const JOCTET* marker = jpeg.src->next_input_byte;
  return std::all_of(marker - kFewBytes, marker, [](JOCTET byte) { return byte == 0 || byte == 0xFF; });
}

void on_jpeg_warning(j_common_ptr common, int level) {
  if (level >= 0) return;
  auto* errors = static_cast<JpegErrors*>(common->err);
  const auto& jpeg = *reinterpret_cast<j_decompress_ptr>(common);
  switch (errors->msg_code) {
    case JWRN_JPEG_EOF:
      // Where only the end marker is lost, no other warning follows.
      errors->ran_out = true;
      if (jpeg.progressive_mode || jpeg.arith_code || jpeg.comps_in_scan < jpeg.num_components) break;
      return;
    case JWRN_EXTRANEOUS_DATA:
      if (errors->ran_out || is_padding(jpeg)) return;
      break;
    case JWRN_ADOBE_XFORM:
    case JWRN_JFIF_MAJOR:
    case JWRN_NOT_SEQUENTIAL:
      return;
    default:
      break;
  }
  on_jpeg_error(common);
}

struct JpegReader {
  JpegErrors errors;
  jpeg_decompress_struct jpeg{};

  JpegReader() {
    jpeg.err = jpeg_std_error(&errors);
    errors.error_exit = on_jpeg_error;
    errors.emit_message = on_jpeg_warning;
  }
  JpegReader(const JpegReader&) = delete;
  JpegReader& operator=(const JpegReader&) = delete;
  ~JpegReader() { jpeg_destroy_decompress(&jpeg); }

  template <typename Calls>
  void run(const Calls& calls) {
    if (completes(errors.target, calls)) return;
    if (errors.ran_out) throw cut_short("JPEG");
    if (errors.msg_code == JERR_OUT_OF_MEMORY) throw too_much_memory();
    if (errors.msg_code == JERR_BAD_PRECISION) throw unsupported("JPEG with more than 8 bits a sample");
    if (errors.msg_code == JERR_SOF_UNSUPPORTED) throw unsupported("lossless or hierarchical JPEG");
    if (errors.msg_code == JERR_IMAGE_TOO_BIG) check_picture_size(jpeg.image_width, jpeg.image_height);
    throw damaged("JPEG", errors.text.data());
  }
};

void read_jpeg_tags(const jpeg_decompress_struct& jpeg, Raster& raster) {
  const cv::Size2d density(jpeg.X_density, jpeg.Y_density);
  if (jpeg.density_unit != 0) raster.dpi = density * (jpeg.density_unit == 2 ? 2.54 : 1.0);
  for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view block(reinterpret_cast<const char*>(marker->data), marker->data_length);
    if (block.starts_with("Exif")) apply_exif(block, raster);
  }
  if (raster.dpi.empty()) raster.dpi = density;  // With no unit it still gives the pixels' shape.
}

// The library reduces by 2, 4 or 8 at less than no cost.
int jpeg_reduction(const jpeg_decompress_struct& jpeg, const cv::Size2d& dpi, std::optional<Detail> detail) {
  if (!detail || std::abs(dpi.width - dpi.height) > dpi.width / 10) return 1;
  const int wanted = reduction_for(std::max(jpeg.image_width, jpeg.image_height), dpi.width, *detail);
  return wanted % 8 == 0 ? 8 : wanted % 4 == 0 ? 4 : wanted % 2 == 0 ? 2 : 1;
}

// A sheet feeder does not know a page's length until it has passed, so some leave the height open and
// give it in a closing marker, or in the PDF. The library takes neither. Empty when nothing is amiss.
std::string with_height_filled_in(std::string_view bytes, int known_height) {
  const auto number = [&](size_t offset) { return number_at(bytes, offset, 2, Endian::big); };
  size_t frame = 2;
  while (number(frame) > 0xFFC2) frame += 2 + number(frame + 2);
  const uint64_t stated = number(frame + 5);
  if (number(frame) < 0xFFC0 || frame + 7 > bytes.size() || (stated > 0 && stated <= JPEG_MAX_DIMENSION))
    return {};
  const size_t closing = bytes.rfind(std::string_view("\xFF\xDC\0\4", 4));
  const uint64_t height = closing != std::string_view::npos ? number(closing + 4) : known_height;
  if (height == 0) return {};
  std::string mended(bytes);
  mended[frame + 5] = static_cast<char>(height >> 8);
  mended[frame + 6] = static_cast<char>(height);
  return mended;
}

}  // namespace

Raster decode_jpeg(std::string_view bytes, const JpegRequest& request) {
  const std::string mended = with_height_filled_in(bytes, request.height);
  if (!mended.empty()) bytes = mended;
  JpegReader reader;
  jpeg_decompress_struct& jpeg = reader.jpeg;
  reader.run([&] {
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, reinterpret_cast<const uchar*>(bytes.data()), bytes.size());
    jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xFFFF);
    jpeg_read_header(&jpeg, TRUE);
  });
  check_picture_size(jpeg.image_width, jpeg.image_height);
  Raster raster{.dpi = request.dpi, .key = page_key(bytes)};
  if (!request.embedded) read_jpeg_tags(jpeg, raster);

  const bool cmyk = jpeg.num_components == 4;
  const int reduction = jpeg_reduction(jpeg, raster.dpi, request.detail);
  jpeg.out_color_space = cmyk ? JCS_CMYK : JCS_GRAYSCALE;
  jpeg.scale_denom = reduction;
  raster.dpi = raster.dpi / static_cast<double>(reduction);
  reader.run([&] { jpeg_start_decompress(&jpeg); });
  cv::Mat rows(static_cast<int>(jpeg.output_height), static_cast<int>(jpeg.output_width),
               CV_8UC(jpeg.output_components));
  // Adobe's programs store CMYK inverted, and every other writer of JPEG files follows them.
  const bool inverted = request.embedded ? request.inverted : cmyk;
  reader.run([&] {
    while (jpeg.output_scanline < jpeg.output_height) {
      JSAMPROW row = rows.ptr(static_cast<int>(jpeg.output_scanline));
      jpeg_read_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_decompress(&jpeg);
  });
  const SampleFormat format{
      .colour = cmyk ? Colour::cmyk : Colour::grey, .channels = rows.channels(), .inverted = inverted};
  raster.pixels = cmyk || inverted ? grey_from_samples(rows, rows.cols, format) : rows;
  return raster;
}

std::string write_jpeg(const cv::Mat& picture, int quality, double dpi) {
  JpegErrors errors;
  jpeg_compress_struct jpeg{};
  jpeg.err = jpeg_std_error(&errors);
  errors.error_exit = on_jpeg_error;
  uchar* buffer = nullptr;
  unsigned long size = 0;
  const bool written = completes(errors.target, [&] {
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &buffer, &size);
    jpeg.image_width = picture.cols;
    jpeg.image_height = picture.rows;
    jpeg.input_components = picture.channels();
    jpeg.in_color_space = picture.channels() == 1 ? JCS_GRAYSCALE : JCS_EXT_BGR;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, quality, TRUE);
    if (dpi > 0) {
      jpeg.density_unit = 1;
      jpeg.X_density = jpeg.Y_density = cv::saturate_cast<UINT16>(dpi);
    }
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < picture.rows; ++y) {
      auto* row = const_cast<JSAMPROW>(picture.ptr(y));
      jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
  });
  jpeg_destroy_compress(&jpeg);
  // After an error `buffer` may be one that the library has already outgrown and freed.
  if (!written) throw std::runtime_error(std::string("cannot write a JPEG: ") + errors.text.data());
  std::string bytes(reinterpret_cast<const char*>(buffer), size);
  std::free(buffer);
  return bytes;
}

}  // namespace formtally
