#pragma once

#include <optional>

#include "intake/common/raster.h"
#include "intake/decoder/qpdf.h"

namespace formtally {

// Throws BadFile past the limits.
cv::Size pdf_image_size(const QPDFObjectHandle& image);

// An image's pixels, ignoring any mask, or nothing when its coding or colours are left to the renderer.
// Throws BadFile.
std::optional<Raster> decode_pdf_image(const QPDFObjectHandle& image, cv::Size2d dpi, Detail detail);

// Throws BadFile where the renderer would draw the image in part and say nothing.
// Returns the samples of an image that is merely packed, since checking it meant unpacking them.
std::optional<std::string> check_pdf_image(const QPDFObjectHandle& image);

}  // namespace formtally
