#include "specimen/render.h"

#include <cairo-pdf.h>

#include <opencv2/core.hpp>

namespace formtally::specimen {
namespace {

constexpr double kOutlineWidth = 0.25;

// Hinting would make text wider at one resolution than at another.
CairoContext unhinted_context(cairo_surface_t* surface) {
  CairoContext context(cairo_create(surface), cairo_destroy);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(context.get(), options);
  cairo_font_options_destroy(options);
  return context;
}

void choose_font(cairo_t* context, const std::string& font, double size, bool bold) {
  cairo_select_font_face(context, font.c_str(), CAIRO_FONT_SLANT_NORMAL,
                         bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(context, size);
}

void paint_page(cairo_t* context, const Printing& printing, size_t page) {
  // A picture is drawn as coverage alone, and inverted afterwards.
  const bool coverage = cairo_surface_get_content(cairo_get_target(context)) == CAIRO_CONTENT_ALPHA;
  cairo_set_line_width(context, kOutlineWidth);
  for (const Print& print : printing.pages.at(page)) {
    cairo_set_source_rgba(context, print.grey, print.grey, print.grey, coverage ? 1 - print.grey : 1);
    const Box box = print.kind == Print::Kind::outline ? print.box.grown(-kOutlineWidth / 2) : print.box;
    if (print.kind == Print::Kind::text) {
      choose_font(context, printing.style.font, print.points * kMmPerPoint, print.bold);
      cairo_move_to(context, box.x, box.y);
      cairo_show_text(context, print.text.c_str());
      cairo_new_path(context);
    } else {
      cairo_rectangle(context, box.x, box.y, box.width, box.height);
      print.kind == Print::Kind::fill ? cairo_fill(context) : cairo_stroke(context);
    }
  }
}

}  // namespace

CairoSurface pdf_surface(std::string& bytes) {
  const auto append = [](void* closure, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(closure)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  };
  CairoSurface surface(cairo_pdf_surface_create_for_stream(append, &bytes, 1, 1), cairo_surface_destroy);
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATE_DATE, "2026-01-01T00:00:00Z");
  return surface;
}

Ruler::Ruler(std::string font)
    : font_(std::move(font)),
      surface_(cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1), cairo_surface_destroy),
      context_(unhinted_context(surface_.get())) {}

TextSize Ruler::measure(const std::string& text, double points, bool bold) const {
  constexpr double kMeasuredAt = 100;  // Large, since glyph extents are rounded to 1/64 of a unit.
  choose_font(context_.get(), font_, kMeasuredAt, bold);
  cairo_text_extents_t size;
  cairo_text_extents(context_.get(), text.c_str(), &size);
  const double k = points * kMmPerPoint / kMeasuredAt;
  return {{size.x_bearing * k, size.y_bearing * k, size.width * k, size.height * k}, size.x_advance * k};
}

Paper print_page(const Printing& printing, size_t page, double dpi) {
  const double k = dpi / kMmPerInch;
  const cv::Size size(cvRound(printing.style.page_width * k), cvRound(printing.style.page_height * k));
  const CairoSurface surface(cairo_image_surface_create(CAIRO_FORMAT_A8, size.width, size.height),
                             cairo_surface_destroy);
  const CairoContext context = unhinted_context(surface.get());
  cairo_scale(context.get(), k, k);
  paint_page(context.get(), printing, page);
  cairo_surface_flush(surface.get());
  Paper paper{{}, dpi};
  cv::bitwise_not(cv::Mat(size, CV_8U, cairo_image_surface_get_data(surface.get()),
                          cairo_image_surface_get_stride(surface.get())),
                  paper.image);
  return paper;
}

std::string blank_pdf(const Printing& printing) {
  std::string bytes;
  const CairoSurface surface = pdf_surface(bytes);
  cairo_pdf_surface_set_size(surface.get(), printing.style.page_width / kMmPerPoint,
                             printing.style.page_height / kMmPerPoint);
  const CairoContext context = unhinted_context(surface.get());
  cairo_scale(context.get(), 1 / kMmPerPoint, 1 / kMmPerPoint);
  for (size_t page = 0; page < printing.pages.size(); ++page) {
    paint_page(context.get(), printing, page);
    cairo_show_page(context.get());
  }
  cairo_surface_finish(surface.get());
  return bytes;
}

}  // namespace formtally::specimen
