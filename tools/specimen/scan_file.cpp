#include "specimen/scan_file.h"

#include <cairo-pdf.h>
#include <tiffio.h>

#include <cstdio>
#include <cstring>
#include <fstream>

// jpeglib.h needs <cstdio> before it.
#include <jpeglib.h>

#include "base/error.h"
#include "specimen/render.h"

namespace formtally::specimen {
namespace {

constexpr int kJpegQuality = 72;

Unfinished not_written(const std::filesystem::path& path) {
  return Unfinished("Cannot write " + path.string() + ". Check the folder and the free space.");
}

// Without write_file's wait for the disk: a case can always be made again.
void save(const std::filesystem::path& path, const std::string& bytes) {
  if (!(std::ofstream(path, std::ios::binary) << bytes << std::flush)) throw not_written(path);
}

std::string jpeg_of(const cv::Mat& page, double dpi) {
  jpeg_compress_struct jpeg{};
  jpeg_error_mgr errors{};
  jpeg.err = jpeg_std_error(&errors);
  jpeg_create_compress(&jpeg);
  unsigned char* buffer = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&jpeg, &buffer, &size);
  jpeg.image_width = page.cols;
  jpeg.image_height = page.rows;
  jpeg.input_components = page.channels();
  jpeg.in_color_space = page.channels() == 1 ? JCS_GRAYSCALE : JCS_EXT_BGR;
  jpeg_set_defaults(&jpeg);
  jpeg_set_quality(&jpeg, kJpegQuality, TRUE);
  jpeg.density_unit = 1;
  jpeg.X_density = jpeg.Y_density = cvRound(dpi);
  jpeg_start_compress(&jpeg, TRUE);
  for (int y = 0; y < page.rows; ++y) {
    auto* row = const_cast<uchar*>(page.ptr(y));
    jpeg_write_scanlines(&jpeg, &row, 1);
  }
  jpeg_finish_compress(&jpeg);
  jpeg_destroy_compress(&jpeg);
  const std::unique_ptr<unsigned char, decltype(&std::free)> owned(buffer, std::free);
  return {reinterpret_cast<const char*>(buffer), size};
}

class JpegScan : public ScanFile {
 public:
  explicit JpegScan(std::filesystem::path path) : path_(std::move(path)) {}
  void add(const cv::Mat& page, double dpi) override { bytes_ = jpeg_of(page, dpi); }
  void close() override { save(path_, bytes_); }

 private:
  std::filesystem::path path_;
  std::string bytes_;
};

class PdfScan : public ScanFile {
 public:
  explicit PdfScan(std::filesystem::path path) : path_(std::move(path)), surface_(pdf_surface(bytes_)) {}

  // Cairo embeds the JPEG as it is and never looks at the pixels of the surface that carries it.
  void add(const cv::Mat& page, double dpi) override {
    const std::string& jpeg = jpegs_.emplace_back(jpeg_of(page, dpi));
    const CairoSurface image(cairo_image_surface_create(CAIRO_FORMAT_RGB24, page.cols, page.rows),
                             cairo_surface_destroy);
    cairo_surface_set_mime_data(image.get(), CAIRO_MIME_TYPE_JPEG,
                                reinterpret_cast<const uchar*>(jpeg.data()), jpeg.size(), nullptr, nullptr);
    cairo_pdf_surface_set_size(surface_.get(), page.cols * 72 / dpi, page.rows * 72 / dpi);
    const CairoContext context(cairo_create(surface_.get()), cairo_destroy);
    cairo_scale(context.get(), 72 / dpi, 72 / dpi);
    cairo_set_source_surface(context.get(), image.get(), 0, 0);
    cairo_paint(context.get());
    cairo_show_page(context.get());
  }

  void close() override {
    cairo_surface_finish(surface_.get());
    save(path_, bytes_);
  }

 private:
  std::filesystem::path path_;
  std::string bytes_;
  std::vector<std::string> jpegs_;
  CairoSurface surface_;
};

class TiffScan : public ScanFile {
 public:
  explicit TiffScan(std::filesystem::path path)
      : path_(std::move(path)), tiff_(TIFFOpen(path_.c_str(), "w"), TIFFClose) {
    if (!tiff_) throw not_written(path_);
  }

  void add(const cv::Mat& page, double dpi) override {
    TIFF* tiff = tiff_.get();
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, page.cols);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, page.rows);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, page.rows);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 1);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
    TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, dpi);
    TIFFSetField(tiff, TIFFTAG_YRESOLUTION, dpi);
    std::vector<uchar> bits((page.cols + 7) / 8);
    std::vector<uint64_t> eights(bits.size(), ~uint64_t{0});
    for (int y = 0; y < page.rows; ++y) {
      std::memcpy(eights.data(), page.ptr(y), page.cols);
      // The product gathers the top bit of each of eight bytes into the highest byte.
      for (size_t i = 0; i < bits.size(); ++i)
        bits[i] = ((~eights[i] >> 7) & 0x0101010101010101) * 0x8040201008040201 >> 56;
      if (TIFFWriteScanline(tiff, bits.data(), y) < 0) throw not_written(path_);
    }
    if (TIFFWriteDirectory(tiff) == 0) throw not_written(path_);
  }

  void close() override { tiff_.reset(); }

 private:
  std::filesystem::path path_;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff_;
};

}  // namespace

std::unique_ptr<ScanFile> ScanFile::create(const std::filesystem::path& path) {
  if (path.extension() == ".tif") return std::make_unique<TiffScan>(path);
  if (path.extension() == ".pdf") return std::make_unique<PdfScan>(path);
  return std::make_unique<JpegScan>(path);
}

}  // namespace formtally::specimen
