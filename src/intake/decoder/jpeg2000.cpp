#include <openjpeg.h>

#include <opencv2/imgproc.hpp>
#include <vector>

#include "intake/common/bad_file.h"
#include "intake/common/samples.h"
#include "intake/decoder/formats.h"

namespace formtally {
namespace {

struct Jpeg2000Input {
  std::string_view bytes;
  size_t position = 0;
};

opj_stream_t* stream_over(Jpeg2000Input& input) {
  opj_stream_t* stream = opj_stream_default_create(OPJ_TRUE);
  if (stream == nullptr) throw std::bad_alloc();
  opj_stream_set_user_data(stream, &input, nullptr);
  opj_stream_set_user_data_length(stream, input.bytes.size());
  opj_stream_set_read_function(stream, [](void* out, OPJ_SIZE_T count, void* from) -> OPJ_SIZE_T {
    auto& in = *static_cast<Jpeg2000Input*>(from);
    if (in.position >= in.bytes.size()) return -1;
    count = in.bytes.copy(static_cast<char*>(out), count, in.position);
    in.position += count;
    return count;
  });
  opj_stream_set_skip_function(stream, [](OPJ_OFF_T count, void* from) {
    static_cast<Jpeg2000Input*>(from)->position += count;
    return count;
  });
  opj_stream_set_seek_function(stream, [](OPJ_OFF_T position, void* from) -> OPJ_BOOL {
    static_cast<Jpeg2000Input*>(from)->position = position;
    return OPJ_TRUE;
  });
  return stream;
}

cv::Mat plane_of(const opj_image_comp_t& component, cv::Size size) {
  if (component.data == nullptr || component.prec < 1 || component.prec > 31)
    throw damaged("JPEG 2000", "a channel is missing");
  const cv::Mat values(static_cast<int>(component.h), static_cast<int>(component.w), CV_32S, component.data);
  cv::Mat plane;
  values.convertTo(plane, CV_8U, 255.0 / ((1U << component.prec) - 1), component.sgnd != 0 ? 128 : 0);
  if (plane.size() != size) cv::resize(plane, plane, size);
  return plane;
}

cv::Mat grey_of(const opj_image_t& image) {
  const bool luma_first = image.color_space == OPJ_CLRSPC_SYCC || image.color_space == OPJ_CLRSPC_EYCC ||
                          (image.numcomps >= 3 && image.comps[1].dx != image.comps[0].dx);
  SampleFormat format;
  if (image.numcomps >= 3 && !luma_first) format.colour = Colour::rgb;
  if (image.numcomps >= 4 && image.color_space == OPJ_CLRSPC_CMYK) format.colour = Colour::cmyk;
  const cv::Size size(static_cast<int>(image.comps[0].w), static_cast<int>(image.comps[0].h));
  std::vector<cv::Mat> planes(channels_of(format.colour));
  for (size_t i = 0; i < planes.size(); ++i) planes[i] = plane_of(image.comps[i], size);
  if (image.numcomps == (luma_first ? 3 : planes.size()) + 1) {
    planes.push_back(plane_of(image.comps[image.numcomps - 1], size));
    format.alpha = Alpha::straight;
  }
  format.channels = static_cast<int>(planes.size());
  cv::Mat pixels;
  cv::merge(planes, pixels);
  return grey_from_samples(pixels, size.width, format);
}

}  // namespace

Raster decode_jpeg2000(std::string_view bytes) {
  Jpeg2000Input input{bytes};
  const std::unique_ptr<opj_stream_t, decltype(&opj_stream_destroy)> stream(stream_over(input),
                                                                            opj_stream_destroy);
  const std::unique_ptr<opj_codec_t, decltype(&opj_destroy_codec)> codec(
      opj_create_decompress(bytes.starts_with('\xFF') ? OPJ_CODEC_J2K : OPJ_CODEC_JP2), opj_destroy_codec);
  std::string complaint;
  const auto keep_first = [](const char* text, void* kept) {
    if (static_cast<std::string*>(kept)->empty()) *static_cast<std::string*>(kept) = text;
  };
  opj_set_error_handler(codec.get(), keep_first, &complaint);
  opj_dparameters_t parameters;
  opj_set_default_decoder_parameters(&parameters);
  opj_image_t* image = nullptr;
  const bool opened = opj_setup_decoder(codec.get(), &parameters) != 0 &&
                      opj_decoder_set_strict_mode(codec.get(), OPJ_TRUE) != 0 &&
                      opj_read_header(stream.get(), codec.get(), &image) != 0;
  const std::unique_ptr<opj_image_t, decltype(&opj_image_destroy)> own_image(image, opj_image_destroy);
  if (!opened || image->numcomps == 0) throw damaged("JPEG 2000", complaint);
  check_picture_size(image->x1 - image->x0, image->y1 - image->y0);
  if (opj_decode(codec.get(), stream.get(), image) == 0 ||
      opj_end_decompress(codec.get(), stream.get()) == 0) {
    throw damaged("JPEG 2000", complaint);
  }
  return {.pixels = grey_of(*image)};
}

}  // namespace formtally
