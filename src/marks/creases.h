#pragma once

#include <opencv2/core/mat.hpp>

namespace formtally {

// A fold, or a streak that a copier put on the paper, runs from edge to edge at any slant and may
// bend. This takes such lines out of the added ink and keeps the strokes that cross them.
void remove_creases(cv::Mat& added, int faintest);

}  // namespace formtally
