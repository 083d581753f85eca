#pragma once

#include <opencv2/core/mat.hpp>
#include <string>

#include "intake/common/wire.h"
#include "intake/scan_file.h"

namespace formtally {

// Draws a one-page PDF with pdftoppm, as `drawing` says. Throws BadFile, ChildLost or Unfinished.
cv::Mat render_pdf(std::string pdf, const wire::Reply& drawing, const IntakeOptions& options);

}  // namespace formtally
