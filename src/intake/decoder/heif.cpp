#include <libheif/heif.h>

#include <vector>

#include "intake/common/bad_file.h"
#include "intake/common/samples.h"
#include "intake/decoder/formats.h"
#include "intake/limits.h"

namespace formtally {
namespace {

void check_heif(const heif_error& error) {
  if (error.code == heif_error_Ok) return;
  if (error.subcode == heif_suberror_End_of_data) throw cut_short("HEIF");
  if (error.code == heif_error_Unsupported_feature) throw unsupported("this kind of HEIF");
  throw damaged("HEIF", error.message);
}

// HEIC and AVIF. The library applies the file's rotation and mirroring, which outrank Exif's.
class HeifFile : public Document {
 public:
  explicit HeifFile(const Source& source) : bytes_(source.read_whole()) {
    check_heif(
        heif_context_read_from_memory_without_copy(context_.get(), bytes_.data(), bytes_.size(), nullptr));
    heif_context_set_max_decoding_threads(context_.get(), 0);
    ids_.resize(heif_context_get_number_of_top_level_images(context_.get()));
    if (ids_.empty()) throw damaged("HEIF", "it holds no picture");
    if (ids_.size() > kMaxFilePages) throw too_many_pages();
    heif_context_get_list_of_top_level_image_IDs(context_.get(), ids_.data(), static_cast<int>(ids_.size()));
  }

  int page_count() const override { return static_cast<int>(ids_.size()); }

  EncodedPage page(int index, Detail) override {
    heif_image_handle* handle = nullptr;
    check_heif(heif_context_get_image_handle(context_.get(), ids_.at(index), &handle));
    const std::unique_ptr<heif_image_handle, decltype(&heif_image_handle_release)> own_handle(
        handle, heif_image_handle_release);
    check_picture_size(heif_image_handle_get_width(handle), heif_image_handle_get_height(handle));

    const bool transparent = heif_image_handle_has_alpha_channel(handle) != 0;
    const std::unique_ptr<heif_decoding_options, decltype(&heif_decoding_options_free)> options(
        heif_decoding_options_alloc(), heif_decoding_options_free);
    options->convert_hdr_to_8bit = 1;
    heif_image* image = nullptr;
    check_heif(heif_decode_image(handle, &image, heif_colorspace_RGB,
                                 transparent ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB,
                                 options.get()));
    const std::unique_ptr<heif_image, decltype(&heif_image_release)> own_image(image, heif_image_release);

    int stride = 0;
    uint8_t* pixels = heif_image_get_plane(image, heif_channel_interleaved, &stride);
    if (pixels == nullptr) throw damaged("HEIF", "its pixels cannot be decoded");
    const Alpha alpha =
        heif_image_handle_is_premultiplied_alpha(handle) != 0 ? Alpha::premultiplied : Alpha::straight;
    const SampleFormat format{
        .colour = Colour::rgb, .channels = transparent ? 4 : 3, .alpha = transparent ? alpha : Alpha::none};
    const cv::Mat rows(heif_image_get_height(image, heif_channel_interleaved), stride, CV_8U, pixels);
    return Raster{.pixels =
                      grey_from_samples(rows, heif_image_get_width(image, heif_channel_interleaved), format)};
  }

 private:
  std::string bytes_;
  std::unique_ptr<heif_context, decltype(&heif_context_free)> context_{heif_context_alloc(),
                                                                       heif_context_free};
  std::vector<heif_item_id> ids_;
};

}  // namespace

std::unique_ptr<Document> open_heif(const Source& source) { return std::make_unique<HeifFile>(source); }

}  // namespace formtally
