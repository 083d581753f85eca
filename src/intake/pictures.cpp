#include "intake/pictures.h"

#include "intake/common/jpeg.h"
#include "intake/common/png_format.h"
#include "intake/common/samples.h"
#include "intake/common/signature.h"

namespace formtally {
namespace {

const cv::Mat& encodable(const cv::Mat& picture) {
  if (picture.empty() || (picture.type() != CV_8UC1 && picture.type() != CV_8UC3)) {
    throw std::invalid_argument("only an 8-bit grey or BGR picture that is not empty can be encoded");
  }
  return picture;
}

}  // namespace

std::string encode_png(const cv::Mat& picture, double dpi) { return write_png(encodable(picture), dpi); }

std::string encode_jpeg(const cv::Mat& picture, int quality, double dpi) {
  return write_jpeg(encodable(picture), quality, dpi);
}

cv::Mat decode_picture(std::string_view bytes) {
  if (format_of(bytes) == FileFormat::jpeg) return decode_jpeg(bytes, {}).pixels;
  const Raster raster = decode_png(bytes);
  if (raster.packed_width == 0) return raster.pixels;
  return grey_from_samples(raster.pixels, raster.packed_width, {.bits = 1});
}

}  // namespace formtally
