#include "intake/decoder/pdf_page.h"

#include <algorithm>
#include <cmath>

#include "intake/common/bad_file.h"
#include "intake/decoder/pdf_content.h"
#include "intake/decoder/pdf_excerpt.h"
#include "intake/decoder/pdf_image.h"
#include "intake/decoder/pdf_objects.h"

namespace formtally {
namespace {

constexpr double kPointsPerInch = 72;

struct PageFrame {
  cv::Rect2d visible;
  int quarter_turns = 0;  // Clockwise.
};

PageFrame frame_of(const QPDFObjectHandle& page) {
  const cv::Rect2d letter(0, 0, 612, 792);
  PageFrame frame{.visible = rectangle_of(inherited(page, "/MediaBox")).value_or(letter)};
  const cv::Rect2d cropped =
      rectangle_of(inherited(page, "/CropBox")).value_or(frame.visible) & frame.visible;
  if (!cropped.empty()) frame.visible = cropped;
  if (!(frame.visible.width > 0.01 && frame.visible.height > 0.01 && frame.visible.area() < 1e14)) {
    throw damaged("PDF", "this page has no usable size");
  }
  frame.quarter_turns =
      (static_cast<int>(std::fmod(number_or(inherited(page, "/Rotate"), 0), 360)) + 360) % 360 / 90;
  return frame;
}

bool has_visible_annotations(const QPDFObjectHandle& page) {
  const std::vector<QPDFObjectHandle> annotations = elements(entry(page, "/Annots"));
  return std::any_of(annotations.begin(), annotations.end(), [](const QPDFObjectHandle& annotation) {
    QPDFObjectHandle kind = entry(annotation, "/Subtype");
    return kind.isName() && kind.getName() != "/Link" && kind.getName() != "/Popup";
  });
}

cv::Size2d dpi_of(const PlacedImage& placed) {
  const cv::Size size = pdf_image_size(placed.image);
  const cv::Matx33d& m = placed.to_page;
  return cv::Size2d(size.width / std::hypot(m(0, 0), m(1, 0)), size.height / std::hypot(m(0, 1), m(1, 1))) *
         kPointsPerInch;
}

// The Exif orientation that shows the image as the page does, or nothing when it lies askew.
std::optional<int> orientation_of(const PlacedImage& placed, int quarter_turns) {
  // Where the stored rows and columns run on the screen, whose y points down.
  cv::Point2d along(placed.to_page(0, 0), -placed.to_page(1, 0));
  cv::Point2d down(-placed.to_page(0, 1), placed.to_page(1, 1));
  for (int turn = 0; turn < quarter_turns; ++turn) {
    along = {-along.y, along.x};
    down = {-down.y, down.x};
  }
  const auto is_slight = [](double part, double whole) { return std::abs(part) < std::abs(whole) / 2000; };
  if (is_slight(along.y, along.x) && is_slight(down.x, down.y))
    return down.y > 0 ? (along.x > 0 ? 1 : 2) : (along.x < 0 ? 3 : 4);
  if (is_slight(along.x, along.y) && is_slight(down.y, down.x))
    return along.y > 0 ? (down.x > 0 ? 5 : 6) : (down.x < 0 ? 7 : 8);
  return {};
}

std::optional<Raster> plain_picture(const PageContent& content, const PageFrame& frame, Detail detail) {
  if (content.images.size() != 1 || content.drawn_over || content.altered) return {};
  const PlacedImage& placed = content.images.front();
  const bool see_through = !entry(placed.image, "/SMask").isNull() ||
                           !entry(placed.image, "/Mask").isNull() ||
                           number_or(entry(placed.image, "/SMaskInData"), 0) != 0 ||
                           (is_true(entry(placed.image, "/ImageMask")) && content.drawn_at_all);
  const cv::Rect2d bounds = bounds_of({0, 0, 1, 1}, placed.to_page);
  const std::optional<int> orientation = orientation_of(placed, frame.quarter_turns);
  if (see_through || !orientation || !covers(bounds, frame.visible) || !covers(frame.visible, bounds))
    return {};
  std::optional<Raster> raster = decode_pdf_image(placed.image, dpi_of(placed), detail);
  if (raster) raster->orientation = *orientation;
  return raster;
}

// Scans are drawn at a whole fraction of their own resolution, since any other beats against their pixels.
double render_dpi(const PageContent& content, const PageFrame& frame, Detail detail) {
  const double inches = std::max(frame.visible.width, frame.visible.height) / kPointsPerInch;
  // A page of no believable size, as from a picture tagged 72 dpi, is taken to be Letter.
  constexpr double kVectorDpi = 300;
  const double scale = is_believable_dpi(kVectorDpi, kVectorDpi * inches) && inches > 8 ? 1 : 11 / inches;
  double finest = 0;
  for (const PlacedImage& placed : content.images) {
    if (bounds_of({0, 0, 1, 1}, placed.to_page).area() < frame.visible.area() / 50) continue;  // A logo.
    const cv::Size2d dpi = dpi_of(placed);
    finest = std::max({finest, dpi.width, dpi.height});
  }
  if (!(finest >= 145 * scale && finest <= 1200 * scale)) finest = kVectorDpi * scale;
  // Print and marks over a coarse scan, or in its mask, may be finer than it.
  if (detail == Detail::full && finest < 180 * scale) finest *= 2;
  return finest / reduction_for(finest * inches, finest, detail);
}

}  // namespace

EncodedPage read_pdf_page(const QPDFObjectHandle& page, const QPDFObjectHandle& catalog, Detail detail) {
  const PageFrame frame = frame_of(page);
  const PageContent content = survey_content(page, frame.visible);
  if (!has_visible_annotations(page)) {
    if (std::optional<Raster> raster = plain_picture(content, frame, detail)) return std::move(*raster);
  }
  const double dpi = render_dpi(content, frame, detail);
  cv::Size size(std::max(1, cvRound(frame.visible.width * dpi / kPointsPerInch)),
                std::max(1, cvRound(frame.visible.height * dpi / kPointsPerInch)));
  if (frame.quarter_turns % 2 == 1) std::swap(size.width, size.height);
  return Drawing{.pdf = excerpt_page(page, catalog, content.names), .dpi = dpi, .size = size};
}

}  // namespace formtally
