#include <webp/decode.h>
#include <webp/demux.h>

#include "intake/common/bad_file.h"
#include "intake/common/exif.h"
#include "intake/common/samples.h"
#include "intake/decoder/formats.h"

namespace formtally {
namespace {

void check_webp(VP8StatusCode status) {
  if (status == VP8_STATUS_NOT_ENOUGH_DATA) throw cut_short("WebP");
  if (status == VP8_STATUS_OUT_OF_MEMORY) throw too_much_memory();
  if (status != VP8_STATUS_OK) throw damaged("WebP", "its pixels cannot be decoded");
}

void read_webp_tags(const WebPData& data, Raster& raster) {
  const std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)> chunks(WebPDemux(&data), WebPDemuxDelete);
  WebPChunkIterator exif;
  if (!chunks || WebPDemuxGetChunk(chunks.get(), "EXIF", 1, &exif) == 0) return;
  apply_exif({reinterpret_cast<const char*>(exif.chunk.bytes), exif.chunk.size}, raster);
  WebPDemuxReleaseChunkIterator(&exif);
}

}  // namespace

Raster decode_webp(std::string_view bytes) {
  const WebPData data{reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()};
  WebPDecoderConfig config;
  if (WebPInitDecoderConfig(&config) == 0) throw unsupported("this system's version of WebP");
  check_webp(WebPGetFeatures(data.bytes, data.size, &config.input));
  if (config.input.has_animation != 0) throw unsupported("an animated WebP");
  check_picture_size(config.input.width, config.input.height);

  const bool transparent = config.input.has_alpha != 0;
  cv::Mat pixels(config.input.height, config.input.width, transparent ? CV_8UC4 : CV_8UC3);
  config.output.colorspace = transparent ? MODE_RGBA : MODE_RGB;
  config.output.is_external_memory = 1;
  config.output.u.RGBA = {pixels.data, static_cast<int>(pixels.step), pixels.step * pixels.rows};
  check_webp(WebPDecode(data.bytes, data.size, &config));
  const SampleFormat format{.colour = Colour::rgb,
                            .channels = pixels.channels(),
                            .alpha = transparent ? Alpha::straight : Alpha::none};
  Raster raster{.pixels = grey_from_samples(pixels, pixels.cols, format)};
  read_webp_tags(data, raster);
  return raster;
}

}  // namespace formtally
