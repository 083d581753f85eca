#pragma once

#include <cairo.h>

#include <memory>
#include <string>

#include "specimen/printing.h"

namespace formtally::specimen {

constexpr double kMmPerPoint = kMmPerInch / 72;

using CairoSurface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;
using CairoContext = std::unique_ptr<cairo_t, decltype(&cairo_destroy)>;

// A PDF that appends its bytes to `bytes`, with no date in it, so that one seed gives one file.
CairoSurface pdf_surface(std::string& bytes);

struct TextSize {
  Box ink;  // From the start of the baseline.
  double advance = 0;
};

// Measures text in millimetres.
class Ruler {
 public:
  explicit Ruler(std::string font);
  TextSize measure(const std::string& text, double points, bool bold) const;

 private:
  std::string font_;
  CairoSurface surface_;
  CairoContext context_;
};

}  // namespace formtally::specimen
