#pragma once

#include <opencv2/core/mat.hpp>

namespace formtally {

// Dust on a scanner's glass draws a line from edge to edge, exactly along an axis of the picture.
// This takes such lines out of an ink picture and keeps the strokes that cross them.
void remove_streaks(cv::Mat& ink);

}  // namespace formtally
