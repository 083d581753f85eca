#include "intake/decoder/document.h"

#include "intake/common/bad_file.h"
#include "intake/common/jpeg.h"
#include "intake/common/png_format.h"
#include "intake/common/pnm.h"
#include "intake/common/signature.h"
#include "intake/decoder/formats.h"

namespace formtally {
namespace {

class SinglePicture : public Document {
 public:
  SinglePicture(Source source, FileFormat format) : source_(std::move(source)), format_(format) {}

  int page_count() const override { return 1; }

  EncodedPage page(int, Detail detail) override {
    const std::string bytes = source_.read_whole();
    switch (format_) {
      case FileFormat::jpeg:
        return decode_jpeg(bytes, {.detail = detail});
      case FileFormat::png:
        return decode_png(bytes);
      case FileFormat::webp:
        return decode_webp(bytes);
      case FileFormat::jpeg2000:
        return decode_jpeg2000(bytes);
      case FileFormat::gif:
        return decode_gif(bytes);
      case FileFormat::bmp:
        return decode_bmp(bytes);
      default:
        return only_pnm(bytes);
    }
  }

 private:
  static Raster only_pnm(std::string_view bytes) {
    Raster raster = decode_pnm(bytes);
    if (format_of(bytes) == FileFormat::pnm) throw unsupported("a PNM file of several pictures");
    return raster;
  }

  Source source_;
  FileFormat format_;
};

BadFile not_a_scan(std::string_view head) {
  if (head.empty()) return BadFile("the file is empty. Copy or scan it again.");
  if (head.starts_with("PK") || head.starts_with("7z") || head.starts_with("Rar!")) {
    return BadFile(
        "it is an archive or an office document, not an image or PDF. Unpack it, or save it as a PDF.");
  }
  if (head.find_first_not_of('\0') == std::string_view::npos) {
    return BadFile(
        "it is not an image or PDF: it starts with zeros, as a failed copy does. Copy or scan it again.");
  }
  if (looks_like_text(head))
    return BadFile("it holds text or a web page, not an image or PDF. Copy or scan it again.");
  return BadFile("it is not an image or PDF of a known format. Save the scan as PDF, TIFF, JPEG or PNG.");
}

}  // namespace

std::unique_ptr<Document> open_document(const Source& source) {
  const std::string head = source.read(0, kSignatureBytes);
  if (head.empty() && source.size() > 0)
    throw BadFile("reading it failed. Check the disk or share, and copy it again.");
  switch (const FileFormat format = format_of(head)) {
    case FileFormat::unknown:
      throw not_a_scan(head);
    case FileFormat::pdf:
      return open_pdf(source);
    case FileFormat::tiff:
      return open_tiff(source);
    case FileFormat::heif:
      return open_heif(source);
    default:
      return std::make_unique<SinglePicture>(source, format);
  }
}

void throw_lost_tail() {
  throw BadFile(
      "the file is cut short or damaged here, so this page and any after it are lost. Copy or scan it "
      "again.");
}

}  // namespace formtally
