#include <gif_lib.h>

#include "intake/common/bad_file.h"
#include "intake/common/samples.h"
#include "intake/decoder/formats.h"

namespace formtally {
namespace {

class GifReader {
 public:
  explicit GifReader(std::string_view bytes) : unread_(bytes) {
    int error = 0;
    gif_ = DGifOpen(this, read, &error);
    if (gif_ == nullptr) throw cut_short("GIF");
  }
  GifReader(const GifReader&) = delete;
  GifReader& operator=(const GifReader&) = delete;
  ~GifReader() { DGifCloseFile(gif_, nullptr); }

  cv::Mat only_picture() {
    cv::Mat grey;
    while (!unread_.empty()) {
      GifRecordType record = UNDEFINED_RECORD_TYPE;
      check(DGifGetRecordType(gif_, &record));
      if (record == TERMINATE_RECORD_TYPE) break;
      if (record == EXTENSION_RECORD_TYPE) read_extension();
      if (record != IMAGE_DESC_RECORD_TYPE) continue;
      // Later frames are usually patches over the first, and so neither pages nor safe to drop.
      if (!grey.empty()) throw unsupported("a GIF of several frames");
      grey = read_frame();
    }
    if (grey.empty()) throw cut_short("GIF");
    return grey;
  }

 private:
  static int read(GifFileType* gif, GifByteType* out, int count) {
    std::string_view& unread = static_cast<GifReader*>(gif->UserData)->unread_;
    const size_t got = unread.copy(reinterpret_cast<char*>(out), count);
    unread.remove_prefix(got);
    return static_cast<int>(got);
  }

  void check(int result) const {
    if (result != GIF_OK)
      throw unread_.empty() ? cut_short("GIF") : damaged("GIF", "its pixels cannot be decoded");
  }

  void read_extension() {
    int code = 0;
    GifByteType* block = nullptr;
    check(DGifGetExtension(gif_, &code, &block));
    GraphicsControlBlock control;
    if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr &&
        DGifExtensionToGCB(block[0], block + 1, &control) == GIF_OK) {
      transparent_ = control.TransparentColor;
    }
    while (block != nullptr) check(DGifGetExtensionNext(gif_, &block));
  }

  cv::Mat read_frame() {
    check(DGifGetImageDesc(gif_));
    const GifImageDesc& frame = gif_->Image;
    check_picture_size(frame.Width, frame.Height);
    const ColorMapObject* colours = frame.ColorMap != nullptr ? frame.ColorMap : gif_->SColorMap;
    if (colours == nullptr) throw damaged("GIF", "its palette is missing");
    SampleFormat format{.colour = Colour::palette};
    for (int i = 0; i < colours->ColorCount; ++i) {
      const GifColorType& colour = colours->Colors[i];
      format.palette.push_back(i == transparent_ ? 255 : luminance(colour.Red, colour.Green, colour.Blue));
    }
    cv::Mat indices(frame.Height, frame.Width, CV_8U);
    const auto read_rows = [&](int first, int step) {
      for (int y = first; y < indices.rows; y += step) check(DGifGetLine(gif_, indices.ptr(y), indices.cols));
    };
    read_rows(0, frame.Interlace ? 8 : 1);
    if (frame.Interlace) {
      for (const int step : {8, 4, 2}) read_rows(step / 2, step);
    }
    return grey_from_samples(indices, indices.cols, format);
  }

  std::string_view unread_;
  GifFileType* gif_ = nullptr;
  int transparent_ = NO_TRANSPARENT_COLOR;
};

}  // namespace

Raster decode_gif(std::string_view bytes) { return {.pixels = GifReader(bytes).only_picture()}; }

}  // namespace formtally
