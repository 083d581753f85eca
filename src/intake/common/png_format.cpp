#include "intake/common/png_format.h"

#include <png.h>

#include <array>
#include <cmath>
#include <cstring>

#include "intake/common/bad_file.h"
#include "intake/common/exif.h"
#include "intake/common/jump.h"
#include "intake/common/samples.h"

namespace formtally {
namespace {

constexpr double kInchesPerMetre = 1 / 0.0254;

struct PngErrors {
  std::jmp_buf target;
  std::array<char, 200> text{};
};

[[noreturn]] void on_png_error(png_structp png, const char* text) {
  auto* errors = static_cast<PngErrors*>(png_get_error_ptr(png));
  std::snprintf(errors->text.data(), errors->text.size(), "%s", text);
  std::longjmp(errors->target, 1);
}

void on_png_warning(png_structp, const char*) {}

struct PngReader {
  std::string_view unread;
  bool ran_out = false;
  PngErrors errors;
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &errors, on_png_error, on_png_warning);
  png_infop info = png_create_info_struct(png);

  explicit PngReader(std::string_view bytes) : unread(bytes) {
    if (info == nullptr) throw std::bad_alloc();
    png_set_read_fn(png, this, [](png_structp from, png_bytep out, size_t count) {
      auto* self = static_cast<PngReader*>(png_get_io_ptr(from));
      self->ran_out = count > self->unread.size();
      if (self->ran_out) png_error(from, "no more data");
      std::memcpy(out, self->unread.data(), count);
      self->unread.remove_prefix(count);
    });
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // Ours are lower, and better worded.
  }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png, &info, nullptr); }

  template <typename Calls>
  void run(const Calls& calls) {
    if (!completes(errors.target, calls))
      throw ran_out ? cut_short("PNG") : damaged("PNG", errors.text.data());
  }
};

std::vector<uchar> png_palette(png_structp png, png_infop info) {
  png_colorp colours = nullptr;
  png_bytep alphas = nullptr;
  int count = 0;
  int alpha_count = 0;
  png_get_PLTE(png, info, &colours, &count);
  png_get_tRNS(png, info, &alphas, &alpha_count, nullptr);
  std::vector<uchar> palette(count);
  for (int i = 0; i < count; ++i) {
    const uchar grey = luminance(colours[i].red, colours[i].green, colours[i].blue);
    palette[i] = over_white(grey, i < alpha_count ? alphas[i] : 255);
  }
  return palette;
}

SampleFormat png_samples(png_structp png, png_infop info) {
  const int type = png_get_color_type(png, info);
  SampleFormat format{.colour = (type & PNG_COLOR_MASK_COLOR) != 0 ? Colour::rgb : Colour::grey,
                      .bits = png_get_bit_depth(png, info),
                      .channels = png_get_channels(png, info),
                      .alpha = (type & PNG_COLOR_MASK_ALPHA) != 0 ? Alpha::straight : Alpha::none};
  if (type == PNG_COLOR_TYPE_PALETTE) {
    format.colour = Colour::palette;
    format.palette = png_palette(png, info);
  }
  return format;
}

void read_png_tags(png_structp png, png_infop info, Raster& raster) {
  png_uint_32 across = 0;
  png_uint_32 down = 0;
  int unit = 0;
  if (png_get_pHYs(png, info, &across, &down, &unit) != 0) {
    raster.dpi = cv::Size2d(across, down) / kInchesPerMetre;
    // Whole pixels a metre turn 300 dpi into 299.9994.
    if (raster.dpi.width > 50 && raster.dpi.height > 50) raster.dpi = cv::Size2d(cv::Size(raster.dpi));
  }
  png_bytep exif = nullptr;
  png_uint_32 size = 0;
  if (png_get_eXIf_1(png, info, &size, &exif) != 0) apply_exif({reinterpret_cast<char*>(exif), size}, raster);
}

}  // namespace

Raster decode_png(std::string_view bytes) {
  PngReader reader(bytes);
  png_structp png = reader.png;
  png_infop info = reader.info;
  reader.run([&] { png_read_info(png, info); });
  check_picture_size(png_get_image_width(png, info), png_get_image_height(png, info));
  const cv::Size size(png_get_image_width(png, info), png_get_image_height(png, info));
  int passes = 0;
  reader.run([&] {
    const bool indexed = png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE;
    if (!indexed && png_get_valid(png, info, PNG_INFO_tRNS) != 0) png_set_expand(png);
    png_set_strip_16(png);
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });
  const SampleFormat format = png_samples(png, info);
  cv::Mat rows(size.height, static_cast<int>(png_get_rowbytes(png, info)), CV_8U);
  reader.run([&] {
    for (int pass = 0; pass < passes; ++pass) {
      for (int y = 0; y < size.height; ++y) png_read_row(png, rows.ptr(y), nullptr);
    }
    png_read_end(png, info);
  });

  const bool only_grey = format.colour == Colour::grey && format.channels == 1;
  const bool packed = only_grey && format.bits == 1;
  const bool ready = packed || (only_grey && format.bits == 8);
  Raster raster{.pixels = ready ? rows : grey_from_samples(rows, size.width, format),
                .packed_width = packed ? size.width : 0};
  read_png_tags(png, info, raster);
  return raster;
}

std::string write_png(const cv::Mat& picture, double dpi) {
  constexpr int kQuickCompression = 2;
  std::string bytes;
  PngErrors errors;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &errors, on_png_error, on_png_warning);
  png_infop info = png_create_info_struct(png);
  if (info == nullptr) throw std::bad_alloc();
  const auto append = [](png_structp to, png_bytep data, size_t count) {
    static_cast<std::string*>(png_get_io_ptr(to))->append(reinterpret_cast<char*>(data), count);
  };
  const bool written = completes(errors.target, [&] {
    png_set_write_fn(png, &bytes, append, [](png_structp) {});
    png_set_IHDR(png, info, picture.cols, picture.rows, 8,
                 picture.channels() == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    const auto a_metre = static_cast<png_uint_32>(std::lround(dpi * kInchesPerMetre));
    if (dpi > 0) png_set_pHYs(png, info, a_metre, a_metre, PNG_RESOLUTION_METER);
    png_set_compression_level(png, kQuickCompression);
    png_set_filter(png, 0, PNG_FILTER_UP);
    png_write_info(png, info);
    png_set_bgr(png);
    for (int y = 0; y < picture.rows; ++y) png_write_row(png, picture.ptr(y));
    png_write_end(png, nullptr);
  });
  png_destroy_write_struct(&png, &info);
  if (!written) throw std::runtime_error(std::string("cannot write a PNG: ") + errors.text.data());
  return bytes;
}

}  // namespace formtally
